import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import type { Table } from "./table.ts";

/** In a Json column, an object is the user's own data. */
export function isOperator(table: Table, field: string, value: unknown): value is Fields {
  return isPlainObject(value) && own(table.columns, field)?.kind !== "json";
}
