import { own, type Fields } from "../../core/fields.ts";
import { directionOf, entriesOfOrder, type Order } from "../../model/order-by.ts";
import { columnFor, type Column } from "../table/column.ts";
import type { Table } from "../table/table.ts";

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
export function nativeNulls({ schema }: Table, order: Order): "first" | "last" {
  return (schema.provider === "postgresql") === (order === "asc") ? "last" : "first";
}

export function termFor(
  table: Table,
  column: Column,
  order: Order,
  nulls = nativeNulls(table, order),
): Term {
  const { kind, native, fine: isFine = false, list, binary } = column.description;
  const isRounded = native === "Float" && table.schema.provider === "mysql";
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

/** The caller's order, and then the key in the direction of the last column, to break ties. */
export function termsFor(
  table: Table,
  key: readonly Column[],
  orderBy: unknown,
  order: Order,
): Term[] {
  const terms: Term[] = [];
  const isNew = (field: string) => !terms.some(({ column }) => column.field === field);
  for (const [field, given] of entriesOfOrder(table.name, orderBy)) {
    const { kind } = own(table.columns, field) ?? {};
    if (!kind || kind === "json") {
      const why = kind
        ? "it is Json"
        : own(table.relations, field)
          ? "it is a relation"
          : "there is no such column";
      throw new TypeError(
        `${table.name}: can't page by "${field}", since ${why}. Sort by a plain column of this model.`,
      );
    }
    const { order, nulls } = directionOf(table.name, given);
    if (isNew(field))
      terms.push(termFor(table, columnFor(table.schema, table.name, field), order, nulls));
  }
  const last = terms.at(-1)?.order ?? order;
  return [
    ...terms,
    ...key.filter(({ field }) => isNew(field)).map((column) => termFor(table, column, last)),
  ];
}

/** Nulls are placed only where the database would place them otherwise, since that costs the index. */
export function orderByOf(table: Table, terms: readonly Term[]): Fields[] {
  return terms.map(({ column: { field }, order, nulls }) => {
    if (!nulls || nulls === nativeNulls(table, order)) return { [field]: order };
    if (table.schema.provider !== "mongodb") return { [field]: { sort: order, nulls } };
    throw new TypeError(
      `${table.name}: MongoDB sorts a null before any value, and can't place those of "${field}" otherwise. Leave \`nulls\` out.`,
    );
  });
}
