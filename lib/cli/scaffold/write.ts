import { lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CommandError, messageOf } from "../command.ts";
import { shown, withSlashes } from "../project/files.ts";
import { urlOf, type Blueprint } from "./blueprint.ts";

const ELSEWHERE = "Nothing was written. Choose another place with --path.";

/** Next refuses to build two pages for one URL, or two names for one dynamic segment. */
export function refuseTakenUrl({ app, path, recordPath }: Blueprint): void {
  const record = urlOf(recordPath);
  const below = record.slice(0, record.lastIndexOf("[") + 1);
  const ours = [urlOf(path), urlOf(`${path}/new`), record, `${record}/edit`];
  for (const file of readdirSync(app, { recursive: true, encoding: "utf8" }).toSorted()) {
    const [, folder] =
      /^(.*)\/(?:page|route)\.(?:[jt]sx?|mdx?)$/.exec(`/${withSlashes(file)}`) ?? [];
    if (folder === undefined) continue;
    const url = urlOf(folder);
    if (ours.includes(url) || (url.startsWith(below) && !url.startsWith(record))) {
      throw new CommandError(`${shown(join(app, file))} already serves ${url}. ${ELSEWHERE}`);
    }
  }
}

export function writeAllOrNone(folder: string, files: Readonly<Record<string, string>>): string[] {
  const entries = Object.entries(files).map(([name, text]) => [join(folder, name), text] as const);
  const made: string[] = [];
  try {
    // A new db.ts would also take the imports of a db.js beside it.
    const taken = entries
      .flatMap(([path]) =>
        [".ts", ".tsx", ".js", ".jsx"].map((end) => path.replace(/\.tsx?$/, end)),
      )
      .find((path) => lstatSync(path, { throwIfNoEntry: false }));
    if (taken) throw new Error(`${shown(taken)} already exists`);

    for (const [path, text] of entries) {
      const newFolder = mkdirSync(dirname(path), { recursive: true });
      if (newFolder) made.push(newFolder);
      writeFileSync(path, text, { flag: "wx" });
      made.push(path);
    }
    return entries.map(([path]) => path);
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw new CommandError(`${messageOf(error)}. ${ELSEWHERE}`);
  }
}
