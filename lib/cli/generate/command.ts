import { mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { asFields } from "../../core/fields.ts";
import { writeWhole } from "../../generator/generate.ts";
import { renderIndex } from "../../generator/render-index.ts";
import type { Annotations } from "../../model/facts.ts";
import type { ContractJson } from "../../prisma-8/contract/contract-json.ts";
import { describeContract } from "../../prisma-8/contract/describe-contract.ts";
import {
  CommandError,
  messageOf,
  readArguments,
  type Command,
  type CommandResult,
} from "../command.ts";
import { readJson, shown } from "../project/files.ts";
import { generatedFolder } from "../project/layout.ts";
import { findContract } from "../project/prisma-8.ts";
import { findAnnotations } from "./annotations.ts";

const GENERATE_HELP = `Usage: to-param generate [options]

Writes the identities from Prisma 8's contract. Run it after each \`prisma contract emit\`.

  --contract <path> The emitted contract.json. Default: the one in src/prisma or prisma.
  --output <folder> Where the identities go. Default: generated/identities in the app folder.
  --schema <path>   The schema file or folder that has the /// @identity comments.
                    Default: the .prisma files in the contract's folder.
  --config <path>   A module that says the same in code. Default: to-param.config.ts, if it is there.
  --suffix <text>   Is added to each identity's name, as in ProductKey.
  -h, --help        Show this text.`;

export const generateCommand: Command = { help: GENERATE_HELP, run: writeIdentities };

async function writeIdentities(args: string[]): Promise<CommandResult> {
  const text = { type: "string" } as const;
  const options = { contract: text, output: text, schema: text, config: text, suffix: text };
  const { values } = readArguments("generate", { args, options });
  const { suffix = "" } = values;
  if (!/^\w*$/.test(suffix))
    throw new CommandError('--suffix holds only letters, digits and _, as in "Key".');

  const path = findContract(values.contract);
  const contract = readContract(path);
  const { annotations, sources } = await findAnnotations(path, values);
  const { schema, warnings } = describeOrRefuse(contract, annotations);

  const output = join(resolve(values.output ?? join(generatedFolder(), "identities")), "index.ts");
  try {
    await mkdir(join(output, ".."), { recursive: true });
    await writeWhole(output, renderIndex(schema, suffix, annotations));
  } catch (error) {
    throw new CommandError(`can't write ${shown(output)}: ${messageOf(error)}`);
  }
  const count = Object.values(schema.models).filter(({ identity }) => identity).length;
  const lines = [
    ...warnings.map(({ problem, fix }) => `${problem} ${fix}`),
    `Wrote ${count} ${count === 1 ? "identity" : "identities"} to ${shown(output)}, from ${[path, ...sources].map(shown).join(", ")}.`,
  ];
  return { text: lines.join("\n") };
}

function readContract(path: string): ContractJson {
  const contract = readJson(path);
  const { target, domain, storage } = asFields(contract);
  if (typeof target !== "string" || !asFields(domain).namespaces || !asFields(storage).namespaces)
    throw new CommandError(
      `${shown(path)} is not a contract that Prisma 8 has emitted. Run \`npx prisma contract emit\`.`,
    );
  if (target !== "postgres")
    throw new CommandError(
      `${shown(path)} is for ${target}. On Prisma 8, to-param works with PostgreSQL alone.`,
    );
  return Object(contract);
}

function describeOrRefuse(contract: ContractJson, annotations: Annotations) {
  try {
    return describeContract(contract, annotations);
  } catch (error) {
    throw new CommandError(messageOf(error));
  }
}
