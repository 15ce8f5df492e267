import { readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import * as t from "@babel/types";
import { isFile, isFolder, withSlashes } from "../project/files.ts";
import { callsOf, exportsOf, nameOfNode, readSource } from "../project/source.ts";
import type { Names } from "./names.ts";

/** A scaffold that has a model's route, resource and rule, as its own or as its parent's. */
export interface EarlierScaffold {
  readonly folder: string;
  /** The folder of the model's page under `app`, as in `/orgs/[org]`. */
  readonly path: string;
  /** The models that it has rules for, by their names on the client. */
  readonly ruled: readonly string[];
}

export function earlierScaffold(app: string, names: Names): EarlierScaffold | undefined {
  const exports = (folder: string, file: string, name: string) =>
    isFile(join(folder, file)) && exportsOf(readSource(join(folder, file))).has(name);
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
  return { folder, path: pagePath(app, folder, names), ruled: ruledIn(join(folder, "access.ts")) };
}

/** A route states its whole path. A nested one states only its own part of it. */
function pagePath(app: string, folder: string, names: Names): string {
  const route = exportsOf(readSource(join(folder, "routes.ts"))).get(names.route);
  const [call] = callsOf(route, "route", "nest");
  const [first] = call?.arguments ?? [];
  const pattern = t.isStringLiteral(first) ? first.value : "";
  if (pattern && t.isIdentifier(call?.callee, { name: "route" })) return pattern;
  return recordPath(app, pattern.startsWith("/[") ? dirname(folder) : folder, names);
}

/** The record's folder in a list's. Next allows it one name, so one that is there is kept. */
export function recordPath(app: string, list: string, { segment }: Names): string {
  const existing = (isFolder(list) ? readdirSync(list) : []).find((name) => /^\[\w+\]$/.test(name));
  return `/${withSlashes(relative(app, list))}/${existing ?? `[${segment}]`}`;
}

/** The keys of a file's `rules`, and of the rules that it spreads from other files. */
function ruledIn(file: string, seen: readonly string[] = []): string[] {
  if (seen.includes(file) || !isFile(file)) return [];
  const source = readSource(file);
  const rules = exportsOf(source).get("rules");
  if (!t.isObjectExpression(rules)) return [];
  return rules.properties.flatMap((property) => {
    if (!t.isSpreadElement(property)) return nameOfNode(property.key) ?? [];
    const from = importedFrom(source, nameOfNode(property.argument));
    return from
      ? ruledIn(join(dirname(file), from.replace(/(\.[jt]s)?$/, ".ts")), [...seen, file])
      : [];
  });
}

function importedFrom({ body }: t.Program, name: string | undefined): string | undefined {
  return body
    .filter((statement) => t.isImportDeclaration(statement))
    .find(({ specifiers }) => specifiers.some(({ local }) => local.name === name))?.source.value;
}
