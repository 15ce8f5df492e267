import type { Fields } from "../core/fields.ts";
import type { Order } from "../model/order-by.ts";
import type { Column } from "./table/column.ts";
import { storedKey, type Key } from "./table/keys.ts";
import type { Table } from "./table/table.ts";

/** One column of an order. */
export interface Term {
  readonly column: Column;
  readonly order: Order;
  /** Absent where the column has no nulls to place. */
  readonly nulls: "first" | "last" | undefined;
  /** It may hold microseconds, which a Date drops. */
  readonly isFine: boolean;
}

export const opposite = (order: Order): Order => (order === "asc" ? "desc" : "asc");

export function reversed(terms: readonly Term[]): Term[] {
  return terms.map((term) => ({
    ...term,
    order: opposite(term.order),
    nulls: term.nulls && (term.nulls === "first" ? "last" : "first"),
  }));
}

/** Where the database puts nulls unless it is told, which is the one order that an index has. */
export function nativeNulls({ database }: Table, order: Order): "first" | "last" {
  return database.sortsNullsLast === (order === "asc") ? "last" : "first";
}

export function termFor(
  table: Table,
  column: Column,
  order: Order,
  nulls = nativeNulls(table, order),
): Term {
  const { kind, native, fine: isFine = false, list, binary } = column.description;
  const isRounded = native === "Float" && table.database.roundsShortFloats;
  if (kind === "bytes" || binary || list || isRounded) {
    const why = isRounded
      ? "a 4-byte float is rounded when it is read"
      : `Prisma can't compare ${list ? "a list" : "Bytes"}`;
    throw new TypeError(
      `${table.name}: can't page by "${column.field}", since ${why}. Page by another key or column.`,
    );
  }
  return { column, order, isFine, nulls: column.part.isNullable ? nulls : undefined };
}

export const HAS_NUL = "a row's text holds a NUL, which the database does not compare. Take it out";

export function unpageable({ name }: Table, field: string, why: string): TypeError {
  return new TypeError(`${name}: can't page by "${field}", since ${why}.`);
}

/** A stored row's values in these columns. */
export function positionOfRow(table: Table, columns: readonly Column[], stored: Fields): Key {
  for (const { field, part } of columns) {
    const value = stored[field];
    const isNumeric = ["float", "decimal", "datetime", "date"].includes(part.kind);
    if (
      isNumeric &&
      /^(NaN|-?Infinity|Invalid Date)$/.test(value instanceof Date && +value ? "" : String(value))
    )
      throw unpageable(
        table,
        field,
        `a row holds ${String(value)}. Store null in its place, or leave such rows out with \`where\``,
      );
  }
  return storedKey(table.name, columns, stored);
}
