import type { ColumnDescription, SchemaDescription } from "../model/schema-description.ts";
import { enumFor } from "../model/schema.ts";

// Imports in generated files start with $, which no model's name can.

export const HEADER = `// Written by to-param from the Prisma schema. Run \`prisma generate\` to change it.
/* eslint-disable */
// @ts-nocheck
`;

export const json = (value: unknown) => JSON.stringify(value);

export function object<T>(entries: Iterable<readonly [string, T]>, render: (value: T) => string) {
  const members = Array.from(entries, ([name, value]) => `${name}: ${render(value)}`);
  return members.length ? `{ ${members.join(", ")} }` : "{}";
}

function enumMembers(column: ColumnDescription, schema: SchemaDescription): string[] {
  return Object.keys(enumFor(schema, column).members);
}

export function partCode(column: ColumnDescription, schema: SchemaDescription): string {
  const { kind, range, binary, native, length } = column;
  // A bigint literal would need a newer compile target than Next's default.
  const bound = (value: string) => (kind === "bigint" ? `BigInt("${value}")` : value);
  let options = "";
  if (range) options = `{ min: ${bound(range[0])}, max: ${bound(range[1])} }`;
  if (kind === "enum") options = json(enumMembers(column, schema));
  if (binary && native === "Binary") options = `{ padTo: ${length} }`;
  return `$part.${kind}(${options})${column.nullable ? ".nullable()" : ""}`;
}

const BYTES = "Uint8Array<ArrayBuffer>";

/** The type of a part's value, and what else it takes. */
const PART_TYPES: Readonly<Record<string, readonly [string, string?]>> = {
  int: ["number"],
  float: ["number"],
  bigint: ["bigint"],
  boolean: ["boolean"],
  date: ["string", "Date"],
  datetime: ["Date"],
  time: ["Date"],
  decimal: ["string", "$DecimalLike"],
  bytes: [BYTES, "Uint8Array"],
  objectId: ["string", "Uint8Array"],
};

function valueTypes(column: ColumnDescription, schema: SchemaDescription) {
  if (column.kind === "enum") return [enumMembers(column, schema).map(json).join(" | ")] as const;
  return PART_TYPES[column.kind] ?? (["string"] as const);
}

export function partType(column: ColumnDescription, schema: SchemaDescription): string {
  const [value, also] = valueTypes(column, schema);
  const held = value + (column.nullable ? " | null" : "");
  return also ? `$Part<${held}, ${held} | ${also}>` : `$Part<${held}>`;
}

/** The column's type in a row that Prisma returns. */
export function columnType(column: ColumnDescription, schema: SchemaDescription): string {
  const [value, also] = valueTypes(column, schema);
  const stored = column.kind === "date" || column.kind === "decimal" ? also : value;
  return (column.binary ? BYTES : stored) + (column.nullable ? " | null" : "");
}
