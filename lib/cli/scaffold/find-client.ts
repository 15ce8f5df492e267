import { join } from "node:path";
import * as t from "@babel/types";
import { CommandError } from "../command.ts";
import { readClientOption } from "../project/client-module.ts";
import { isFile, shown } from "../project/files.ts";
import { projectRoot } from "../project/layout.ts";
import { callsOf, exportsOf, nameOfNode, nodesIn, readSource } from "../project/source.ts";

export interface ClientExport {
  readonly path: string;
  readonly exportName: string;
  /** Whether it is already extended with `byKey`. */
  readonly hasByKey: boolean;
}

const FOLDERS = ["lib", "app", "app/lib", "server", "utils", "prisma", "."];
const NAMES = ["db", "prisma", "database", "client"];

export function findClient(option: string | undefined): ClientExport {
  if (option !== undefined) {
    const { path, exportName } = readClientOption(option);
    const client = clientIn(path, readSource(path), exportName);
    if (client) return client;
    throw new CommandError(
      `can't tell which export of ${shown(path)} is the client. Name it, as in --client ${shown(path)}#prisma.`,
    );
  }
  const clients = usualPlaces()
    .filter(isFile)
    .flatMap((path) => {
      const source = readSource(path);
      return (isAboutPrisma(source) && clientIn(path, source)) || [];
    });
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

const callsByKey = (node: t.Node | undefined) => callsOf(node, "byKey").length > 0;

const makesClient = (node: t.Node | undefined) =>
  nodesIn(node, t.isNewExpression).some(({ callee }) => nameOfNode(callee) === "PrismaClient");

const isAboutPrisma = (source: t.Program) =>
  callsByKey(source) ||
  nodesIn(source, t.isIdentifier).some(({ name }) => name.includes("PrismaClient"));

function clientIn(path: string, source: t.Program, wanted?: string): ClientExport | undefined {
  const exported = exportsOf(source);
  const names = [...exported.keys()];
  const exportName =
    wanted ??
    names.find((name) => callsByKey(exported.get(name))) ??
    ["db", "prisma", "client", "default"].find((name) => exported.has(name)) ??
    names.find((name) => makesClient(exported.get(name)));
  if (!exportName) return undefined;
  return { path, exportName, hasByKey: callsByKey(exported.get(exportName)) };
}
