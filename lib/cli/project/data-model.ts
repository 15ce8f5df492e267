import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describeSchema, type Warning } from "../../generator/describe-schema.ts";
import type { Datamodel, GeneratorOptions } from "../../generator/dmmf.ts";
import type { SchemaDescription } from "../../model/schema-description.ts";
import { CommandError, messageOf } from "../command.ts";
import { blocksOf } from "./blocks.ts";
import { blanked, shown } from "./files.ts";
import type { Schema } from "./find-schema.ts";
import { packageFolder } from "./layout.ts";

export interface DataModel {
  readonly datamodel: Datamodel;
  readonly description: SchemaDescription;
  readonly warnings: readonly Warning[];
  /** With `withClient`, the module of a Prisma client that lasts until the process ends. */
  readonly clientModule: string;
}

const CAPTURE = `import { writeFileSync } from "node:fs";
import { serveGenerator } from ${JSON.stringify(new URL("../../generator/protocol.js", import.meta.url))};

await serveGenerator(async ({ dmmf: { datamodel }, datasources }) => {
  const providers = datasources.map(({ activeProvider }) => ({ activeProvider }));
  writeFileSync("model.json", JSON.stringify({ dmmf: { datamodel }, datasources: providers }));
});
`;

/**
 * Has the project's own Prisma parse the schema. That takes a `prisma generate`, which runs on a
 * copy without the project's generators, so that nothing in the project is written.
 */
export function readDataModel(schema: Schema, { withClient = false } = {}): DataModel {
  if (!blocksOf(schema, "datasource").length) {
    throw new CommandError(
      `${shown(schema.path)} has no datasource block. If the schema has several files, pass their folder as --schema.`,
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "to-param-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  writeCopy(schema, folder, withClient);
  runGenerate(schema, folder);

  const captured = readFileSync(join(folder, "model.json"), "utf8");
  const options: GeneratorOptions = JSON.parse(captured);
  try {
    const described = describeSchema(options);
    return {
      datamodel: options.dmmf.datamodel,
      description: described.schema,
      warnings: described.warnings,
      clientModule: join(folder, "client/client.ts"),
    };
  } catch (error) {
    throw new CommandError(messageOf(error));
  }
}

function writeCopy(schema: Schema, folder: string, withClient: boolean): void {
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  const generators = blocksOf(schema, "generator");
  mkdirSync(join(folder, "schema"));
  schema.files.forEach((file, at) => {
    let { text } = file;
    // Blanked, not cut, so that Prisma's errors have the right line numbers.
    for (const { start, end } of generators.filter((block) => block.file === file)) {
      text = text.slice(0, start) + blanked(text.slice(start, end)) + text.slice(end);
    }
    write(`schema/part-${at}.prisma`, `${text}\n`);
  });

  const features = [...new Set(generators.flatMap((block) => block.strings("previewFeatures")))];
  const generator = (name: string, ...settings: string[]) =>
    `generator ${name} {\n${settings.join("\n")}\npreviewFeatures = ${JSON.stringify(features)}\n}\n`;
  write("package.json", "{}");
  write("capture.mjs", CAPTURE);
  write("schema/capture.prisma", generator("capture", 'provider = "node capture.mjs"'));
  if (!withClient) return;

  const settings = ['provider = "prisma-client"', 'output = "../client"', 'engineType = "client"'];
  write("schema/client.prisma", generator("client", ...settings));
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
        PATH: dirname(process.execPath) + delimiter + process.env.PATH,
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
  throw new CommandError(`Prisma can't read ${shown(schema.path)}:\n\n${output.trim()}`);
}

/** Forgives the case, as in `product` for `Product`. */
export function modelNamed({ models }: SchemaDescription, wanted: string): string {
  const names = Object.keys(models);
  const found = names.includes(wanted)
    ? wanted
    : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  if (found) return found;
  throw new CommandError(
    `there is no model "${wanted}". The schema has: ${names.join(", ") || "none"}.`,
  );
}
