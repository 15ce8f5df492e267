import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { CommandError } from "../command.ts";
import { blanked, blocksOf, previewFeatures, textsWith } from "../project/blocks.ts";
import { shown } from "../project/files.ts";
import type { Schema } from "../project/find-schema.ts";
import { packageFolder } from "../project/layout.ts";

/**
 * Gives the module of a Prisma client that lasts until the process ends. The project's Prisma makes
 * it from a copy of the schema without its generators, so that nothing in the project is written.
 */
export function temporaryClient(schema: Schema): string {
  const folder = mkdtempSync(join(tmpdir(), "to-param-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  writeCopy(schema, folder);
  runGenerate(schema, folder);
  return join(folder, "client/client.ts");
}

function writeCopy(schema: Schema, folder: string): void {
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, "schema"));
  textsWith(schema, blocksOf(schema, "generator"), blanked).forEach((text, at) =>
    write(`schema/part-${at}.prisma`, `${text}\n`),
  );
  write("package.json", "{}");
  write(
    "schema/client.prisma",
    `generator client {
  provider = "prisma-client"
  output = "../client"
  engineType = "client"
  previewFeatures = ${JSON.stringify(previewFeatures(schema))}
}
`,
  );
  mkdirSync(join(folder, "node_modules/@prisma"), { recursive: true });
  for (const name of ["prisma", "@prisma/client"] as const) {
    symlinkSync(packageFolder(name), join(folder, "node_modules", name), "junction");
  }
}

function runGenerate(schema: Schema, folder: string): void {
  const prisma = join(packageFolder("prisma"), "build/index.js");
  const { status, stderr, error } = spawnSync(
    process.execPath,
    [prisma, "generate", "--schema", "schema", "--no-hints"],
    {
      cwd: folder,
      encoding: "utf8",
      env: {
        ...process.env,
        CHECKPOINT_DISABLE: "1",
        // Generating never starts this engine, and naming any file keeps Prisma from fetching it.
        PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      },
    },
  );
  if (status === 0) return;
  const output = stripVTControlCharacters(error?.message ?? stderr)
    .replace(/^Prisma schema loaded.*$/m, "")
    .replace(/\S*part-(\d+)\.prisma/g, (_, at: string) =>
      shown(schema.files[Number(at)]?.path ?? schema.path),
    );
  throw new CommandError(
    `Prisma can't make a client of ${shown(schema.path)}:\n\n${output.trim()}`,
  );
}
