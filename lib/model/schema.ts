import { present } from "../core/errors.ts";
import { own } from "../core/fields.ts";
import type {
  ColumnDescription,
  EnumDescription,
  ModelDescription,
  SchemaDescription,
} from "./schema-description.ts";

// Lookups by the names that a description itself holds, and that are therefore there.

export function columnOf({ columns }: ModelDescription, field: string): ColumnDescription {
  return present(own(columns, field));
}

export function fieldsOfKey({ keys }: ModelDescription, name: string): readonly string[] {
  return present(own(keys, name));
}

export function enumFor({ enums }: SchemaDescription, column: ColumnDescription): EnumDescription {
  return present(own(enums, column.enum ?? ""));
}

/** Prisma can't compare Bytes, and rows may share a null, so no cursor can hold such a key part. */
export function canPageBy({ kind, binary, nullable }: ColumnDescription): boolean {
  return kind !== "bytes" && !binary && !nullable;
}

export function isTimeKind(kind: string): boolean {
  return kind === "date" || kind === "time" || kind === "datetime";
}
