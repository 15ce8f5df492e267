import { readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isFile, isFolder, readText, withoutComments, withSlashes } from "../project/files.ts";
import type { Names } from "./names.ts";

/** A scaffold that has a model's route, resource and rule, as its own or as its parent's. */
export interface EarlierScaffold {
  readonly folder: string;
  /** The folder of the model's page under `app`, as in `/orgs/[org]`. */
  readonly path: string;
  /** The models that it has rules for, by their names on the client. */
  readonly ruled: readonly string[];
}

const codeOf = (path: string) => (isFile(path) ? withoutComments(readText(path)) : "");

export function earlierScaffold(app: string, names: Names): EarlierScaffold | undefined {
  const exports = (folder: string, file: string, name: string) =>
    codeOf(join(folder, file)).includes(`export const ${name} =`);
  const folder = readdirSync(app, { recursive: true, encoding: "utf8" })
    .filter((file) => withSlashes(file).endsWith("/routes.ts"))
    // A model's own scaffold is above those of its children.
    .toSorted((a, b) => a.length - b.length || a.localeCompare(b))
    .map((file) => dirname(join(app, file)))
    .find(
      (one) =>
        exports(one, "routes.ts", names.route) &&
        exports(one, "resource.ts", names.resource) &&
        exports(one, "access.ts", "rules"),
    );
  if (!folder) return undefined;
  const declaration = new RegExp(
    `const ${names.route} =\\s*(route|\\w+\\s*\\.nest)\\(\\s*["']([^"']+)`,
  );
  const [, call, pattern = ""] = declaration.exec(codeOf(join(folder, "routes.ts"))) ?? [];
  const path =
    call === "route"
      ? pattern
      : recordPath(app, pattern.startsWith("/[") ? dirname(folder) : folder, names);
  return { folder, path, ruled: ruledIn(join(folder, "access.ts")) };
}

/** The record's folder in a list's. Next allows it one name, so one that is there is kept. */
export function recordPath(app: string, list: string, { segment }: Names): string {
  const existing = (isFolder(list) ? readdirSync(list) : []).find((name) => /^\[\w+\]$/.test(name));
  return `/${withSlashes(relative(app, list))}/${existing ?? `[${segment}]`}`;
}

function ruledIn(file: string, seen: readonly string[] = []): string[] {
  const code = seen.includes(file) ? "" : codeOf(file);
  const [, rules = ""] = /export const rules = (\{[^]*?\}) as const/.exec(code) ?? [];
  const [, above] = /rules as parentRules \} from ["']([^"']+)/.exec(code) ?? [];
  return [
    ...(rules.match(/\w+(?=:)/g) ?? []),
    ...(above ? ruledIn(join(dirname(file), `${above}.ts`), [...seen, file]) : []),
  ];
}
