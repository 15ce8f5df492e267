import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import {
  CommandError,
  readArguments,
  SCHEMA_HELP,
  type Command,
  type CommandResult,
} from "./command.ts";
import { initForPrisma8 } from "./init-8.ts";
import { blocksOf, clientGenerator, outputFolderOf, ownGenerator } from "./project/blocks.ts";
import { pathFromFile, replaceBytes, shown } from "./project/files.ts";
import { findSchema, type Schema } from "./project/find-schema.ts";
import { generatedFolder } from "./project/layout.ts";
import { usesPrisma8 } from "./project/prisma-8.ts";

const INIT_HELP = `Usage: to-param init [options]

Sets up the identities and prints the next steps. It is safe to run twice. On Prisma 6 and 7
it adds the generator to the schema. On Prisma 8 it has the app's scripts run \`to-param generate\`.

  --output <folder> Where the identities go. Default: generated/identities, beside
                    Prisma's generated client or in the app folder.
${SCHEMA_HELP}`;

export const initCommand: Command = { help: INIT_HELP, run: runInit };

async function runInit(args: string[]): Promise<CommandResult> {
  const options = { schema: { type: "string" }, output: { type: "string" } } as const;
  const { values } = readArguments("init", { args, options });
  if (usesPrisma8(values.schema)) return initForPrisma8(values.output);
  const schema = await findSchema(values.schema);
  const flag = values.schema ? ` --schema ${JSON.stringify(values.schema)}` : "";

  const existing = ownGenerator(schema);
  if (existing) {
    const output =
      outputFolderOf(existing) ?? join(dirname(existing.file.path), "generated/identities");
    const news = `${shown(existing.file.path)} already has the generator. Nothing was changed.`;
    return { text: `${news}\n\n${stepsAfterInit(output, flag)}` };
  }
  const output = values.output ?? defaultOutput(schema);
  const path = addGenerator(schema, output);
  return { text: `Added the generator to ${shown(path)}.\n\n${stepsAfterInit(output, flag)}` };
}

function defaultOutput(schema: Schema): string {
  const client = outputFolderOf(clientGenerator(schema));
  if (client && basename(dirname(client)) === "generated") return join(client, "../identities");
  // Prisma empties its own output folder, which may be the usual one.
  const usual = generatedFolder();
  return client === usual ? join(usual, "../identities") : join(usual, "identities");
}

function addGenerator(schema: Schema, output: string): string {
  const generators = blocksOf(schema, "generator");
  const neighbour = clientGenerator(schema) ?? generators[0] ?? blocksOf(schema, "datasource")[0];
  if (!neighbour) {
    throw new CommandError(
      `${shown(schema.path)} has no generator or datasource block. If the schema has several files, pass their folder as --schema.`,
    );
  }
  let name = "identities";
  while (generators.some((block) => block.name === name)) name = `to_param_${name}`;

  const { path, text } = neighbour.file;
  // A comment that starts beside the closing brace may run on over several lines.
  const rest = text.slice(neighbour.end);
  const comment = /^[ \t]*\/\*[^]*?\*\//.exec(rest)?.[0] ?? "";
  const line = text.slice(0, neighbour.end + comment.length).split("\n").length;
  insertAfterLine(path, line, [
    "",
    `generator ${name} {`,
    '  provider = "to-param"',
    `  output   = ${JSON.stringify(pathFromFile(path, output))}`,
    "}",
  ]);
  return path;
}

/** Latin-1 maps bytes one to one, so the rest of the file stays exactly as it was saved. */
function insertAfterLine(path: string, line: number, lines: readonly string[]): void {
  const bytes = readFileSync(path, "latin1");
  const endings = [...bytes.matchAll(/\r\n?|\n/g)];
  const ending = (endings[line - 1] ?? endings[0])?.[0] ?? "\n";
  const at = endings[line - 1]?.index ?? bytes.length;
  const added = Buffer.from(ending + lines.join(ending)).toString("latin1");

  replaceBytes(path, bytes.slice(0, at) + added + bytes.slice(at));
}

function stepsAfterInit(output: string, flag: string): string {
  return `Next:

1. Write the identities to ${shown(output)}:

     npx prisma generate${flag}

2. Extend your client with byKey, from ${shown(join(output, "extension"))}:

     export const db = new PrismaClient({ adapter }).$extends(byKey());

3. Check the keys, and write the pages of a model:

     npx to-param check${flag}
     npx to-param scaffold <Model>${flag}`;
}
