import { own } from "../../core/fields.ts";
import { directionOf, entriesOfOrder } from "../../model/order-by.ts";
import type { Filter } from "../../store/filter.ts";
import { nativeNulls, type Term } from "../../store/order.ts";
import type { Table } from "../../store/table/table.ts";
import { arePublic, follow, isExempt, startAt, visibleAt } from "../hidden/reach.ts";
import { termsFor } from "../paging/terms.ts";
import type { Visit } from "../visit.ts";

/** The columns of a to-one relation that an order starts with. */
export interface ParentOrder {
  readonly relation: string;
  readonly table: Table;
  /** Each places the nulls, which a missing or hidden row has in every column. */
  readonly terms: readonly Term[];
  /** The related rows whose values the viewer may know. */
  readonly visible: Filter;
  /** The rest of the order, of the rows' own columns. */
  readonly rest: readonly [string, unknown][];
}

/** Undefined for an order that starts with no relation. */
export async function parentOrderOf(
  visit: Visit,
  entries: readonly [string, unknown][],
): Promise<ParentOrder | undefined> {
  const [relation = ""] = entries[0] ?? [];
  if (!own(visit.table.relations, relation) || visit.table.relations[relation]?.list)
    return undefined;
  const end = entries.findIndex(([name]) => name !== relation);
  const [leading, rest] = end < 0 ? [entries, []] : [entries.slice(0, end), entries.slice(end)];
  const related = follow(visit, startAt(visit.table), relation);
  const { table } = related;

  const ofColumns = leading.flatMap(([, given]) => entriesOfOrder(table.name, given));
  const terms = termsFor(table, [], ofColumns, "asc").map((term) => {
    const { field } = term.column;
    const { nulls = nativeNulls(table, term.order) } = directionOf(
      table.name,
      ofColumns.find(([name]) => name === field)?.[1],
    );
    return { ...term, nulls };
  });
  const fields = terms.map(({ column }) => column.field);
  const isOpen = related.isVisible || isExempt(visit, related) || arePublic(visit, table, fields);
  return {
    relation,
    table,
    terms,
    rest,
    visible: isOpen || (await visibleAt(visit, related, "sorted by")),
  };
}
