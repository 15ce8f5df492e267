import type { ModelDescription, SchemaDescription } from "../model/schema-description.ts";
import { columnOf } from "../model/schema.ts";
import { headerFor, json, object, partType } from "./render-parts.ts";

/** `extension.ts`: `byKey`, with the schema's keys as data and as types. It is for the server. */
export function renderExtension(schema: SchemaDescription): string {
  const models = Object.entries(schema.models);
  return `${headerFor()}
import type { DecimalLike as $DecimalLike, Part as $Part } from "to-param";
import { defineByKey, type ByKey } from "to-param/prisma";

export type Models = {
${models.map(([name, model]) => keyTypes(name, model, schema)).join("")}};

// One string is far cheaper to compile and to load than the same data as an object.
export const byKey: ByKey<Models> = defineByKey(JSON.parse(${json(json(schema))}));
`;
}

function keyTypes(name: string, model: ModelDescription, schema: SchemaDescription): string {
  const { identity, keys } = model;
  if (!identity) return "";
  const fields = [...new Set(Object.values(keys).flat())];
  const parts = object(
    fields.map((field) => [field, columnOf(model, field)] as const),
    (column) => partType(column, schema),
  );
  return `  ${name}: { parts: ${parts}; key: ${json(identity.fields)}; by: ${json(keys)} };\n`;
}
