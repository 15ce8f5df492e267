import {
  AggregateExpr,
  OrderByItem,
  ProjectionItem,
} from "@prisma/orm-postgres/relational-core/ast";
import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { memoized } from "../../core/memoized.ts";
import { tableOfRelation } from "../../store/conditions.ts";
import type { Filter } from "../../store/filter.ts";
import { matchKeys, type KeySearch } from "../../store/match-keys.ts";
import { unpageable, type Term } from "../../store/order.ts";
import type {
  ColumnValues,
  FirstRowQuery,
  ParentTerms,
  RowKeys,
  RowQuery,
  SortedQuery,
} from "../../store/reads.ts";
import { withFields } from "../../store/selection.ts";
import type { Column } from "../../store/table/column.ts";
import { AmbiguousKeyError } from "../../store/table/errors.ts";
import { distinctKeys } from "../../store/table/key-map.ts";
import { keyOfRow, type Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { aliasOfRows, type Collection } from "../client.ts";
import { filterSql, narrowedTo, valueOfRelated } from "../sql/filter.ts";
import { hasAlikeKey, keysAlike } from "../sql/keys.ts";
import { orderItem, stretchesAfter, type Stretch } from "../sql/seek.ts";
import {
  AS_WHOLE_NUMBER,
  columnIn,
  keyword,
  selectFrom,
  sourceOf,
  sql,
  sqlAnd,
  sqlOr,
  type Aliased,
  type Sql,
} from "../sql/sql.ts";
import { operand } from "../sql/values.ts";
import { onRows, runSelect, type Connection } from "./connection.ts";
import { selected } from "./selected.ts";

/** The rows of a query that also meet a condition of our own. `finish` may sort and limit them. */
function readRows(
  connection: Connection,
  { table, where, selection }: RowQuery,
  more?: (source: Aliased) => Sql,
  finish = (rows: Collection) => rows,
): Promise<Fields[]> {
  if (where === false) return Promise.resolve([]);
  return onRows(connection, table, (rows) =>
    finish(selected(narrowedTo(rows, table, where, more), table, selection)).all(),
  );
}

function sortedBy(
  table: Table,
  rows: Collection,
  items: readonly ((source: Aliased) => OrderByItem)[],
) {
  const source = { table, alias: aliasOfRows(rows) };
  return rows.orderBy(items.map((item) => () => item(source)));
}

export async function firstRowOf(
  connection: Connection,
  query: FirstRowQuery,
): Promise<Fields | null> {
  const { table, orderBy = {}, soleBy } = query;
  const items = Object.entries(orderBy).map(
    ([field, order]) =>
      (source: Aliased) =>
        new OrderByItem(columnIn(source, field), order, undefined),
  );
  const [first = null, second] = await readRows(connection, query, undefined, (rows) =>
    items.length ? sortedBy(table, rows, items).limit(1) : rows.limit(soleBy ? 2 : 1),
  );
  if (second && soleBy) throw new AmbiguousKeyError(table.name, soleBy.identity.fields);
  return first;
}

export async function rowsAmong(
  connection: Connection,
  query: RowQuery,
  { columns, keys }: ColumnValues,
) {
  const found: Fields[][] = [];
  for (const alike of keysAlike(columns, keys))
    found.push(await readRows(connection, query, (source) => hasAlikeKey(source, columns, alike)));
  return found.flat();
}

/** A search that takes one statement for any number of keys that are alike. */
export function searchByArrays(
  name: string,
  columns: readonly Column[],
  fetch: (where: (source: Aliased) => Sql) => Promise<Fields[]>,
): KeySearch<{ readonly keys: readonly Key[] }> {
  return {
    name,
    columns,
    asStored: (_, row) => row,
    split: (keys) => keysAlike(columns, keys).map((alike) => ({ keys: alike })),
    fetch: ({ keys }) => fetch((source) => hasAlikeKey(source, columns, keys)),
  };
}

export async function rowsByKeys(
  connection: Connection,
  query: RowQuery,
  { uniqueKey, keys }: RowKeys,
) {
  const { columns, isPartial } = uniqueKey;
  const { selection, asAsked } = withFields(
    query.selection,
    columns.map(({ field }) => field),
  );
  const search = searchByArrays(query.table.name, columns, (where) =>
    readRows(connection, { ...query, selection }, where),
  );
  const shown = selection === query.selection ? asAsked : memoized(asAsked);
  return (await matchKeys({ ...search, isPartial }, keys)).map((row) => row && shown(row));
}

export async function countOfRows(
  connection: Connection,
  table: Table,
  where: Filter,
): Promise<number> {
  const source = sourceOf(table);
  const counting = selectFrom(source)
    .withProjection([ProjectionItem.of("count", AggregateExpr.count(), AS_WHOLE_NUMBER)])
    .withWhere(filterSql(source, where));
  return Number((await runSelect(connection, counting))[0]?.count);
}

export async function rowsFollowing(
  connection: Connection,
  query: SortedQuery,
  from: Key | undefined,
  count: number,
) {
  const { table, terms } = query;
  let found: Fields[] = [];
  for (const stretch of stretchesAfter(table, terms, from)) {
    const wanted = count - found.length;
    if (!wanted) break;
    const items = stretch.terms.map((term) => (source: Aliased) => orderItem(source, term));
    const where = (source: Aliased) =>
      sqlAnd([stretch.where(source), ...nearEnough(source, query.where, stretch, wanted)]);
    found = found.concat(
      await readRows(connection, query, where, (rows) =>
        sortedBy(table, rows, items).limit(wanted),
      ),
    );
  }
  refuseFineTwins(query, found);
  return found;
}

export function rowsByRelated(
  connection: Connection,
  query: SortedQuery,
  { relation, terms, after }: ParentTerms,
  count: number,
) {
  const valueOf = (source: Aliased, { column }: Term) =>
    valueOfRelated(source, relation, column.field);
  const items = [
    ...terms.map(
      (term) => (source: Aliased) => new OrderByItem(valueOf(source, term), term.order, term.nulls),
    ),
    ...query.terms.map((term) => (source: Aliased) => orderItem(source, term)),
  ];
  function beyond(source: Aliased): Sql {
    const first = present(terms[0]);
    const start = operand(tableOfRelation(query.table, { name: relation }), first.column, after);
    return sql`${valueOf(source, first)} ${keyword(first.order === "asc" ? ">" : "<")} ${start}`;
  }
  return readRows(connection, query, after === undefined ? undefined : beyond, (rows) =>
    sortedBy(query.table, rows, items).limit(count),
  );
}

/** No index has a fine time as it is sorted. This finds in the index how far a page can reach, so that only those rows are sorted. */
function nearEnough(
  source: Aliased,
  filter: Filter,
  { leading, where }: Stretch,
  count: number,
): Sql[] {
  if (!leading?.isFine || leading.column.part.kind !== "datetime") return [];
  const time = columnIn(source, leading.column.field);
  const last = selectFrom(source)
    .withProjection([ProjectionItem.of("time", time)])
    .withWhere(sqlAnd([where(source), filterSql(source, filter)]))
    .withOrderBy([new OrderByItem(time, leading.order, undefined)])
    .withOffset(count - 1)
    .withLimit(1);
  const near =
    leading.order === "asc"
      ? sql`${time} <= COALESCE((${last}) + interval '1 millisecond', 'infinity')`
      : sql`${time} >= COALESCE((${last}) - interval '1 millisecond', '-infinity')`;
  return [leading.nulls ? sqlOr([near, sql`${time} IS NULL`]) : near];
}

/** No cursor can stand between two rows whose keys differ only in microseconds. */
function refuseFineTwins({ table, terms, keyFields }: SortedQuery, rows: readonly Fields[]): void {
  const key = terms.map(({ column }) => column).filter(({ field }) => keyFields.includes(field));
  const fine = key.find(({ description }) => description.fine);
  if (
    fine &&
    distinctKeys(
      key,
      rows.map((row) => keyOfRow(key, row)),
    ).length < rows.length
  )
    throw unpageable(
      table,
      fine.field,
      "two keys differ by less than the millisecond that a Date holds. Page by another key",
    );
}
