import { stripVTControlCharacters } from "node:util";
import { getInternalDMMF } from "@prisma/get-dmmf";
import { describeSchema } from "../../generator/describe-schema.ts";
import type { Datamodel } from "../../generator/dmmf.ts";
import type { Warning } from "../../model/describe-keys.ts";
import type { SchemaDescription } from "../../model/schema-description.ts";
import { CommandError, messageOf } from "../command.ts";
import { blanked, blocksOf, previewFeatures, textsWith } from "./blocks.ts";
import { shown } from "./files.ts";
import type { Schema } from "./find-schema.ts";

export interface DataModel {
  readonly datamodel: Datamodel;
  readonly description: SchemaDescription;
  readonly warnings: readonly Warning[];
}

/** Reads the models with Prisma's own parser. */
export function readDataModel(schema: Schema): DataModel {
  const [datasource] = blocksOf(schema, "datasource");
  if (!datasource) {
    throw new CommandError(
      `${shown(schema.path)} has no datasource block. If the schema has several files, pass their folder as --schema.`,
    );
  }
  const datamodel = parseModels(schema);
  try {
    const { schema: description, warnings } = describeSchema({
      dmmf: { datamodel },
      datasources: [{ activeProvider: datasource.strings("provider").join() }],
      datamodel: schema.files.map(({ text }) => text).join("\n"),
    });
    return { datamodel, description, warnings };
  } catch (error) {
    throw new CommandError(messageOf(error));
  }
}

function parseModels(schema: Schema): Datamodel {
  const parsed = getInternalDMMF({ datamodel: asPrisma7(schema) });
  if (!("error" in parsed)) return parsed.datamodel as Datamodel;
  const { message }: { message: string } = JSON.parse(parsed.error.message);
  throw new CommandError(
    `Prisma can't read ${shown(schema.path)}:\n\n${stripVTControlCharacters(message).trim()}`,
  );
}

const PRISMA_6_SETTING = /^\s*(url|directUrl|shadowDatabaseUrl)\s*=.*/gm;

/** The parser is Prisma 7's, which refuses a few settings of Prisma 6. None bears on a model. */
function asPrisma7(schema: Schema): [name: string, text: string][] {
  const blocks = [...blocksOf(schema, "generator"), ...blocksOf(schema, "datasource")];
  const texts = textsWith(schema, blocks, (block) =>
    block.startsWith("generator") ? blanked(block) : block.replace(PRISMA_6_SETTING, blanked),
  );
  const features = previewFeatures(schema).filter((name) => name !== "metrics");
  return [
    ...schema.files.map(({ path }, at): [string, string] => [shown(path), `${texts[at]}\n`]),
    [
      "previewFeatures",
      `generator all {\nprovider = "to-param"\npreviewFeatures = ${JSON.stringify(features)}\n}\n`,
    ],
  ];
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
