import { asFields, own, type Fields } from "../../core/fields.ts";
import type { ListRequest } from "../../finder/finder-types.ts";
import { canPageBy } from "../../model/schema.ts";
import { isNothing, neededOf, needsAt, needsBesides } from "../../routes/needs.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import type { RowQuery } from "../../store/reads.ts";
import { onlyFields, selects, type Selection } from "../../store/selection.ts";
import type { Store } from "../../store/store.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { uniqueKeyAmong } from "../../store/table/unique-keys.ts";
import { sortedByParent } from "../paging/sorted-by-parent.ts";
import { refuseRepeats, rowsInOrder } from "../paging/sorted-rows.ts";
import { termsFor } from "../paging/terms.ts";
import { askedOfMany, rowShapeOf } from "../rows/shape.ts";
import type { Visit } from "../visit.ts";
import type { KnownParent } from "./list-parent.ts";
import { parentOrderOf, type ParentOrder } from "./parent-order.ts";

export type ListedRows = Awaited<ReturnType<typeof listedRows>>;

/** Some of a resource's rows in one of its orders. A parent that they share is not read again. */
export async function listedRows(
  visit: Visit,
  allowed: Filter,
  { sort = "", options: caller }: Pick<ListRequest, "sort" | "options">,
  parent: Omit<KnownParent, "foreignKey"> | undefined,
) {
  const { store, table, options, target } = visit;
  const orderBy = own(options.sorts ?? {}, sort);
  const uniqueKey = pagingKey(table, orderBy === undefined ? target.identity.fields : []);
  const through = parent?.through ?? [];
  const needs = needsAt(target.needs, through);
  const asked = askedOfMany(visit, caller);
  const isAsked = Object.hasOwn(asked.relations, through[0] ?? "");
  const shared = parent && !isAsked && !isNothing(needs) && neededOf(parent.row, needs);
  const toRead = shared ? needsBesides(target.needs, through) : target.needs;
  const { selection, parents, shown } = await rowShapeOf(visit, asked, toRead);
  const where = allOf(allowed, parents);
  refuseRepeats(uniqueKey);

  const entries = store.orderOf(table, orderBy);
  const ofParent = await parentOrderOf(visit, entries);
  const inOrder = (query: RowQuery) => ({
    sorted: ofParent
      ? sortedByParent(store, query, uniqueKey, ofParent)
      : rowsInOrder(store, query, uniqueKey, termsFor(table, uniqueKey.keyColumns, entries, "asc")),
    count: () => store.count(table, query.where),
  });
  const { sorted, count } = inOrder({ table, where, selection });

  return {
    store,
    sorted,
    count,
    uniqueKey,
    /** The key that every row has, whatever was selected. */
    shownKey: target.identity,
    /** The columns of the order, with those that break its ties, that the rows don't show. */
    hiddenFields: sorted.columns
      .map(({ field }) => field)
      .filter((field) => !selects(selection, field)),
    isByParent: ofParent !== undefined,
    /** Whether a row shows, as they are stored, the related row's columns that it is sorted by. */
    showsParentOf: (row: Fields) => !ofParent || showsOrder(store, asked, ofParent, row),
    /** Those of the rows that also match a filter, with only the columns of the order. */
    positionsAmong: (filter: Filter) =>
      inOrder({ table, where: allOf(where, filter), selection: onlyFields([]) }),
    /** The rows as the caller gets them. */
    shown(this: void, read: readonly Fields[]): Promise<Fields[]> {
      const asAsked = read.map((row) => sorted.asAsked(row));
      if (shared) for (const row of asAsked) attach(row, through, neededOf(shared, needs));
      return shown(asAsked);
    },
  };
}

function showsOrder(
  store: Store,
  asked: Selection,
  { relation, terms }: ParentOrder,
  row: Fields,
): boolean {
  const [included, parent] = [own(asked.relations, relation), row[relation]];
  const columns = terms.map(({ column }) => column);
  const isSelected = included && columns.every(({ field }) => selects(included, field));
  return Boolean(isSelected && parent && store.asStored(columns, asFields(parent)) === parent);
}

/** In place, since a copy would lose what the client has computed for the row. */
function attach(row: Fields, [name = "", ...further]: readonly string[], parent: unknown): void {
  if (further.length) attach(asFields((row[name] ??= {})), further, parent);
  else row[name] = parent;
}

/** The key among the preferred fields if it can be paged by, and else the first that can: the primary key. */
function pagingKey(table: Table, preferred: readonly string[]): UniqueKey {
  const candidates = [
    uniqueKeyAmong(table, preferred),
    ...Object.values(table.keys).map((fields) => uniqueKeyAmong(table, fields)),
  ];
  const canPage = ({ isPartial, columns }: UniqueKey) =>
    !isPartial && columns.every(({ description }) => canPageBy(description));
  return candidates.find((uniqueKey) => uniqueKey && canPage(uniqueKey)) ?? table.uniqueKey();
}
