import { join } from "node:path";
import { CommandError } from "../command.ts";
import { readClientOption } from "../project/client-module.ts";
import { isFile, readText, shown, withoutComments } from "../project/files.ts";
import { projectRoot } from "../project/layout.ts";

export interface Client {
  readonly path: string;
  readonly exportName: string;
  /** Whether it is already extended with `byKey`. */
  readonly hasByKey: boolean;
}

const FOLDERS = ["lib", "app", "app/lib", "server", "utils", "prisma", "."];
const NAMES = ["db", "prisma", "database", "client"];

/** Reads the module and does not run it, since it may need a database or a generated client. */
export function findClient(option: string | undefined): Client {
  if (option !== undefined) {
    const { path, exportName } = readClientOption(option);
    const client = clientIn(path, exportName);
    if (client) return client;
    throw new CommandError(
      `can't tell which export of ${shown(path)} is the client. Name it, as in --client ${shown(path)}#prisma.`,
    );
  }
  const clients = usualPlaces()
    .filter((path) => isFile(path) && /PrismaClient|byKey\(/.test(withoutComments(readText(path))))
    .flatMap((path) => clientIn(path) ?? []);
  const client = clients.find(({ hasByKey }) => hasByKey) ?? clients[0];
  if (client) return client;
  throw new CommandError(
    "found no module that exports a Prisma client. Export one from lib/db.ts, or name yours with --client <file>.",
  );
}

function usualPlaces(): string[] {
  return [".", "src"].flatMap((base) =>
    FOLDERS.flatMap((folder) =>
      NAMES.flatMap((name) =>
        [".ts", "/index.ts", ".js"].map((end) => join(projectRoot(), base, folder, name + end)),
      ),
    ),
  );
}

function clientIn(path: string, wanted?: string): Client | undefined {
  const exported = exportsOf(withoutComments(readText(path)));
  const names = [...exported.keys()];
  const matching = (pattern: RegExp) =>
    names.find((name) => pattern.test(exported.get(name) ?? ""));
  const exportName =
    wanted ??
    matching(/\bbyKey\(/) ??
    ["db", "prisma", "client", "default"].find((name) => exported.has(name)) ??
    matching(/\bnew PrismaClient\b/);
  if (!exportName) return undefined;
  return { path, exportName, hasByKey: /\bbyKey\(/.test(exported.get(exportName) ?? "") };
}

/** Each exported constant with the statement that sets it, which ends at the next unindented word. */
function exportsOf(code: string): Map<string, string> {
  const statements = code.split(/\n(?=[a-z])/i);
  const settingOf = (name: string) =>
    statements.find((one) => /^\s*(?:const|let|var)\s+([\w$]+)/.exec(one)?.[1] === name) ?? "";
  const exported = new Map<string, string>();
  for (const statement of statements) {
    const [, name] = /^\s*export\s+(?:const|let|var)\s+([\w$]+)/.exec(statement) ?? [];
    if (name) exported.set(name, statement);
    const [, value] = /^\s*export\s+default\s+([\w$]+)/.exec(statement) ?? [];
    if (value) exported.set("default", statement + settingOf(value));
    const [, list = ""] = /^\s*export\s*\{([^}]*)\}/.exec(statement) ?? [];
    for (const [, local = "", as] of list.matchAll(
      /(?:^|,)\s*(?!type\s)([\w$]+)(?:\s+as\s+([\w$]+))?/g,
    )) {
      exported.set(as ?? local, settingOf(local));
    }
  }
  return exported;
}
