import type { Annotations } from "../model/facts.ts";
import type {
  ColumnDescription,
  ModelDescription,
  SchemaDescription,
} from "../model/schema-description.ts";
import { columnOf, enumFor } from "../model/schema.ts";
import { columnType, headerFor, json, object, partCode, partType } from "./render-parts.ts";

const FOR_PRISMA_8 = `import { labelledEnum as $labelledEnum, paddedText as $paddedText, takingTimes as $takingTimes } from "to-param";
import type { TemporalLike as $TemporalLike, TimeText as $TimeText } from "to-param";
`;

/**
 * `index.ts`: one identity per model. Each stands alone, so a bundler keeps only those in use.
 * `annotations` are given for Prisma 8 alone, whose finders learn them from an identity.
 */
export function renderIndex(
  schema: SchemaDescription,
  suffix: string,
  annotations?: Annotations,
): string {
  const isAnnotated = Object.values(annotations ?? {}).some((some) => Object.keys(some).length);
  const identities = Object.entries(schema.models).map(([name, model]) =>
    renderIdentity(name, model, schema, suffix, isAnnotated),
  );
  return `${headerFor(annotations && "to-param generate")}
import { modelIdentity as $modelIdentity } from "to-param";
import * as $part from "to-param/part";
import type { DecimalLike as $DecimalLike, Identity as $Identity, ModelIdentity as $ModelIdentity, Part as $Part } from "to-param";
${annotations ? FOR_PRISMA_8 : ""}${isAnnotated ? `\nconst $annotations = ${json(annotations)};\n` : ""}
export interface $Relations {
${Object.entries(schema.models)
  .map(([name, model]) => `  ${name}: ${toOneTypes(model)};\n`)
  .join("")}}
${identities.join("")}`;
}

function toOneTypes({ relations }: ModelDescription): string {
  const toOne = Object.entries(relations).filter(([, relation]) => !relation.list);
  return object(toOne, ({ model, foreignKey = {} }) => json({ model, foreignKey }));
}

function renderIdentity(
  name: string,
  model: ModelDescription,
  schema: SchemaDescription,
  suffix: string,
  isAnnotated: boolean,
): string {
  const { identity, keys, columns, relations } = model;
  if (!identity) return "";
  const parts = (fields: readonly string[], render: typeof partCode) =>
    object(
      fields.map((field) => [field, columnOf(model, field)] as const),
      (column) => render(column, schema),
    );
  const typeArguments = (fields: readonly string[]) =>
    `${json(name)}, ${parts(fields, partType)}, readonly ${json(fields)}`;

  const foreignKeys = Object.entries(relations).flatMap(([relation, { foreignKey }]) =>
    foreignKey ? [[relation, foreignKey] as const] : [],
  );
  const scalars = Object.entries(columns).filter(([, one]) => !one.list && one.kind !== "json");
  const storage = scalars.flatMap(([field, column]) =>
    storageFacts(column, schema).map((facts) => [field, facts] as const),
  );
  const models = Object.entries(relations).filter(([, one]) => one.foreignKey);
  const isOwnKey = (fields: readonly string[]) => fields.join() === identity.fields.join();

  // The call is wrapped in a function, since a bundler keeps the arguments of a pure call.
  return `
export const ${name}${suffix}: $ModelIdentity<${typeArguments(identity.fields)}, {
  by: ${object(Object.entries(keys), (fields) => `$Identity<${typeArguments(fields)}>`)};
  parents: ${object(foreignKeys, json)};
  columns: ${object(scalars, (column) => columnType(column, schema))};
  relations: $Relations;
}> = /* @__PURE__ */ (() => $modelIdentity(
  ${schema.format},
  ${json(name)},
  ${parts(identity.fields, partCode)},
  ${json(identity.options)},
  ${object(Object.entries(keys), (fields) => (isOwnKey(fields) ? "null" : parts(fields, partCode)))},
  {
    parents: ${object(foreignKeys, json)},
    models: ${object(models, ({ model }) => json(model))},
    storage: ${object(storage, json)},${isAnnotated ? "\n    annotations: $annotations," : ""}
  },
))();
`;
}

/** What an identity must know of a column besides its part. For most columns that is nothing. */
function storageFacts(column: ColumnDescription, schema: SchemaDescription): ColumnDescription[] {
  const { kind, readAs, binary, native, mayBeUnset, fine } = column;
  if (kind === "date") return [{ kind, ...(readAs && { readAs }) }];
  if (readAs !== "label")
    return readAs || binary || native === "Binary" || mayBeUnset || fine ? [column] : [];
  const labels = enumFor(schema, column).members;
  return Object.entries(labels).some(([name, label]) => name !== label)
    ? [{ kind, readAs, labels }]
    : [];
}
