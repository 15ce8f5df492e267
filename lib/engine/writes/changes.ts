import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import { columnOf } from "../../model/schema.ts";
import { toDatabase } from "../../store/table/column.ts";
import { comparable, isSameValue } from "../../store/table/keys.ts";
import { isOperator } from "../../store/table/operators.ts";
import type { Table } from "../../store/table/table.ts";

/** What an update does to one stored row. */
export interface Change {
  readonly before: Fields;
  /** The proposed row. A column that an operator changes holds that operator. */
  readonly after: Fields;
  /** The columns that get another value. */
  readonly changed: readonly string[];
  /** The row's position in a bulk upsert. */
  readonly index?: number | undefined;
}

export function changeOf(table: Table, before: Fields, values: Fields): Change {
  const changed = Object.keys(values).filter(
    (field) => !isAlready(table, field, before[field], values[field]),
  );
  return { before, after: { ...before, ...values }, changed };
}

function isAlready(table: Table, field: string, stored: unknown, value: unknown): boolean {
  if (isOperator(table, field, value)) return (value.increment ?? value.decrement) === 0;
  const { kind, list, fine } = columnOf(table, field);
  if (kind === "json") return isSameJson(stored, value);
  // A time's text may hold microseconds, which its part would cut off.
  const isFineText = fine && ![stored, value].some((one) => one instanceof Date);
  if (list || isFineText || stored === value) return isSameValue(stored, value);
  const column = table.column(field);
  const [was, is] = [stored, value].map((one) => comparable(column, toDatabase(column, one)));
  return was === is;
}

/** A database may reorder an object's keys. Json's null and SQL's are read alike, so neither equals what is read. */
function isSameJson(stored: unknown, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return stored === value;
  const isAlike = Array.isArray(value)
    ? Array.isArray(stored)
    : [stored, value].every(isPlainObject);
  const [was, entries] = [asFields(stored), Object.entries(value)];
  return (
    isAlike &&
    entries.length === Object.keys(was).length &&
    entries.every(([name, one]) => isSameJson(own(was, name), one))
  );
}

/** A value that was read does not always equal the stored one: a time loses its microseconds, and a float its digits. */
export function isReadExactly(table: Table, field: string): boolean {
  const { kind, list } = columnOf(table, field);
  return !list && !["datetime", "time", "float", "decimal", "json"].includes(kind);
}
