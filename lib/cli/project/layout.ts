import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { CommandError } from "../command.ts";
import { isFile, isFolder } from "./files.ts";

/** The nearest folder with a package.json, so that a command works from anywhere in the project. */
export function projectRoot(): string {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (isFile(join(folder, "package.json"))) return folder;
    if (folder === dirname(folder)) return process.cwd();
  }
}

/** In Next's order: it ignores `src/app` when there is an `app`. */
export function appFolder(): string | undefined {
  return ["app", "src/app"].map((name) => join(projectRoot(), name)).find(isFolder);
}

export const generatedFolder = () => join(appFolder() ?? projectRoot(), "generated");

/** Follows a chain of dependencies from the project, which also works when none is hoisted. */
export function resolveInstalled(...chain: string[]): string | undefined {
  try {
    const start = join(projectRoot(), "package.json");
    return chain.reduce((from, name) => createRequire(from).resolve(name), start);
  } catch {
    return undefined;
  }
}

export function packageFolder(name: "prisma" | "@prisma/client"): string {
  const manifest = resolveInstalled(`${name}/package.json`);
  if (manifest) return dirname(manifest);
  throw new CommandError(
    `${name} is not installed in this project. Run \`npm install ${name}@7\`. Prisma 6.19 and 7 are supported.`,
  );
}
