import type { ColumnDescription, SchemaDescription } from "../model/schema-description.ts";
import { enumFor, isTimeKind } from "../model/schema.ts";

// Imports in generated files start with $, which no model's name can.

export const headerFor = (command = "prisma generate") =>
  `// Written by to-param from the Prisma schema. Run \`${command}\` to change it.
/* eslint-disable */
// @ts-nocheck
`;

export const json = (value: unknown) => JSON.stringify(value);

export function object<T>(entries: Iterable<readonly [string, T]>, render: (value: T) => string) {
  const members = Array.from(entries, ([name, value]) => `${name}: ${render(value)}`);
  return members.length ? `{ ${members.join(", ")} }` : "{}";
}

/** What a row holds: a member's name, or on Prisma 8 its value in the database. */
function enumMembers(column: ColumnDescription, schema: SchemaDescription): string[] {
  const { members } = enumFor(schema, column);
  return column.readAs ? Object.values(members) : Object.keys(members);
}

export function partCode(column: ColumnDescription, schema: SchemaDescription): string {
  return requiredPartCode(column, schema) + (column.nullable ? ".nullable()" : "");
}

function requiredPartCode(column: ColumnDescription, schema: SchemaDescription): string {
  const { kind, range, binary, native, length, readAs } = column;
  if (readAs && isTimeKind(kind)) return `$takingTimes($part.${kind}())`;
  if (readAs === "trimmed") return `$paddedText(${length ?? 1})`;
  const members = readAs === "label" ? enumFor(schema, column).members : {};
  if (Object.entries(members).some(([name, label]) => name !== label))
    return `$labelledEnum(${json(members)})`;
  // A bigint literal would need a newer compile target than Next's default.
  const bound = (value: string) => (kind === "bigint" ? `BigInt("${value}")` : value);
  let options = "";
  if (range) options = `{ min: ${bound(range[0])}, max: ${bound(range[1])} }`;
  if (kind === "enum") options = json(enumMembers(column, schema));
  if (binary && native === "Binary") options = `{ padTo: ${length} }`;
  return `$part.${kind}(${options})`;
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
  const [value, also] = PART_TYPES[column.kind] ?? ["string"];
  const other = otherTimeType(column);
  return [value, other ? [also ?? [], other].flat().join(" | ") : also] as const;
}

/** The type of a time that Prisma 8 does not give as a Date. */
function otherTimeType({ kind, readAs }: ColumnDescription): string | undefined {
  if (!readAs || !isTimeKind(kind)) return undefined;
  return readAs === "string" ? "$TimeText" : `$TemporalLike<"${readAs}">`;
}

export function partType(column: ColumnDescription, schema: SchemaDescription): string {
  const [value, also] = valueTypes(column, schema);
  const held = value + (column.nullable ? " | null" : "");
  return also ? `$Part<${held}, ${held} | ${also}>` : `$Part<${held}>`;
}

/** The column's type in a row that Prisma returns. */
export function columnType(column: ColumnDescription, schema: SchemaDescription): string {
  const [value, also] = valueTypes(column, schema);
  const isOther = !column.readAs && (column.kind === "date" || column.kind === "decimal");
  const stored = otherTimeType(column) ?? (isOther ? also : value);
  return (column.binary ? BYTES : stored) + (column.nullable ? " | null" : "");
}
