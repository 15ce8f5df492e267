import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import type { Table } from "./table.ts";

/** In a Json column, an object is the user's own data, unless the column is a list. */
export function isOperator(table: Table, field: string, value: unknown): value is Fields {
  const { kind, list = false } = own(table.columns, field) ?? {};
  return isPlainObject(value) && (list || kind !== "json");
}
