import { own } from "../../core/fields.ts";
import { directionOf, type Order } from "../../model/order-by.ts";
import { termFor, type Term } from "../../store/order.ts";
import type { Column } from "../../store/table/column.ts";
import type { Table } from "../../store/table/table.ts";

/** The caller's order, and then the key in the direction of the last column, to break ties. */
export function termsFor(
  table: Table,
  key: readonly Column[],
  orderBy: readonly [string, unknown][],
  order: Order,
): Term[] {
  const terms: Term[] = [];
  const isNew = (field: string) => !terms.some(({ column }) => column.field === field);
  for (const [field, given] of orderBy) {
    const { kind } = own(table.columns, field) ?? {};
    if (!kind || kind === "json") {
      const why = kind
        ? "it is Json"
        : own(table.relations, field)
          ? "it is a relation, and only a list's order may start with the columns of one to-one relation"
          : "there is no such column";
      throw new TypeError(
        `${table.name}: can't page by "${field}", since ${why}. Sort by a plain column of this model.`,
      );
    }
    const { order, nulls } = directionOf(table.name, given);
    if (isNew(field)) terms.push(termFor(table, table.column(field), order, nulls));
  }
  const last = terms.at(-1)?.order ?? order;
  return [
    ...terms,
    ...key.filter(({ field }) => isNew(field)).map((column) => termFor(table, column, last)),
  ];
}
