import { asFields, own, type Fields } from "../../../core/fields.ts";
import { canPageBy } from "../../../model/schema.ts";
import { isNothing, neededOf, needsAt, needsBesides } from "../../../routes/needs.ts";
import type { Args } from "../../client/delegate.ts";
import { sortedRows } from "../../paging/sorted-rows.ts";
import { omittedBy } from "../../table/selection.ts";
import type { Table, UniqueKey } from "../../table/table.ts";
import { allOf, matching, whereOf, type FilterTree } from "../filter-tree.ts";
import type { Rows } from "../rows.ts";
import { uniqueKeyAmong } from "../url-filter.ts";
import type { KnownParent } from "./list-parent.ts";

export type ListedRows = Awaited<ReturnType<typeof listedRows>>;

/** Some of a resource's rows in one of its orders. A parent that they share is not read again. */
export async function listedRows(
  rows: Rows,
  allowed: FilterTree | null,
  { sort = "", options: asked }: { readonly sort: string | undefined; readonly options: Args },
  parent: Omit<KnownParent, "foreignKey"> | undefined,
) {
  const { model, table, options, target } = rows;
  const orderBy = own(options.sorts ?? {}, sort);
  const uniqueKey = pagingKey(table, orderBy === undefined ? target.identity.fields : []);
  const through = parent?.through ?? [];
  const needs = needsAt(target.needs, through);
  const isAsked = [asked.select ?? options.select, asked.include].some(
    (one) => asFields(one)[through[0] ?? ""],
  );
  const shared = parent && !isAsked && !isNothing(needs) && neededOf(parent.row, needs);
  const {
    args: selection,
    parents,
    shown,
  } = await rows.selectionOfMany(asked, shared ? needsBesides(target.needs, through) : undefined);
  const among = allOf(allowed, parents);
  const where = whereOf(model, table, among);
  const sorted = sortedRows({ model, uniqueKey, args: { ...selection, orderBy, where } });
  const omitted = omittedBy(model, selection);

  return {
    sorted,
    uniqueKey,
    count: () => model.count({ where }),
    /** The key that every row has, whatever was selected. */
    shownKey: target.identity,
    /** The columns of the order, with those that break its ties, that the rows don't show. */
    hiddenFields: sorted.columns
      .map(({ field }) => field)
      .filter((field) =>
        selection.select ? selection.select[field] !== true : omitted[field] === true,
      ),
    /** Those of the rows that also match a filter, with only the columns of the order. */
    positionsAmong(filter: Fields) {
      const narrowed = whereOf(model, table, allOf(among, matching(filter)));
      return {
        sorted: sortedRows({ model, uniqueKey, args: { select: {}, orderBy, where: narrowed } }),
        count: () => model.count({ where: narrowed }),
      };
    },
    /** The rows as the caller gets them. */
    shown(this: void, read: readonly Fields[]): Promise<Fields[]> {
      const asAsked = read.map((row) => sorted.asAsked(row));
      if (shared) for (const row of asAsked) attach(row, through, neededOf(shared, needs));
      return shown(asAsked);
    },
  };
}

/** In place, since a copy would lose what a `result` extension knows of the row. */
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
