import { asFields, isPlainObject, mapValues, own, type Fields } from "../../core/fields.ts";
import type { Table } from "../../store/table/table.ts";

/** `Prisma.skip`, which says on purpose what `undefined` says by accident. */
export function isSkip(value: unknown): boolean {
  return typeof asFields(value).ifUndefined === "function";
}

/** One item is taken wherever a list is. */
export function listOf(value: unknown): unknown[] {
  return [value].flat().filter((item) => item !== undefined && !isSkip(item));
}

/** A write's data without the columns and the operators that are skipped. */
export function withoutSkips({ columns }: Pick<Table, "columns">, data: Fields): Fields {
  const stated = (from: Fields) =>
    Object.fromEntries(Object.entries(from).filter(([, value]) => !isSkip(value)));
  return mapValues(stated(data), (value, field) => {
    const { kind = "json" } = own(columns, field) ?? {};
    return kind !== "json" && isPlainObject(value) ? stated(value) : value;
  });
}

/** Prisma reads both `DbNull` and `JsonNull` back as null. */
export function isNullOfJson(value: unknown): boolean {
  const text = String(value);
  return typeof value === "object" && !isPlainObject(value) && /^Prisma\.(Db|Json)Null$/.test(text);
}
