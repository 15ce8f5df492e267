import { ColumnRef, OrderByItem } from "@prisma/orm-postgres/relational-core/ast";
import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { Period } from "../../groups/definition.ts";
import type { Order } from "../../model/order-by.ts";
import type { GroupQuery, OrderPosition, Reading } from "../../store/groups.ts";
import { opposite } from "../../store/order.ts";
import type { Key } from "../../store/table/keys.ts";
import { orderItem, stretchesAfter, type Stretch } from "../sql/seek.ts";
import { keyword, sourceOf, sql, sqlAnd, sqlOr, type Sql } from "../sql/sql.ts";
import { runSelect, type Connection } from "../store/connection.ts";
import { groupOfResult, PERIOD_ALIAS, selectGroups, spanOf, type Span } from "./grouped.ts";
import { nextSpan, wholeSpan } from "./spans.ts";
import { sortedTotalSql } from "./totals.ts";

/** A page's first span is short, since one period may fill it. Each next one is this many times as long. */
const SPAN_GROWTH = 4;
const LONGEST_SPAN = 1024;

interface GroupSeek {
  readonly reading: Reading;
  readonly from: OrderPosition | undefined;
  readonly count: number;
}

const directionIn = ({ isBackwards }: Reading, order: Order) =>
  isBackwards ? opposite(order) : order;

/** Null comes last in either direction, and so first in a page that is read backwards. */
function sortedWithNulls(reading: Reading, value: Sql, order: Order): OrderByItem {
  return new OrderByItem(
    value,
    directionIn(reading, order),
    reading.isBackwards ? "first" : "last",
  );
}

/** Groups in the order of their periods. It groups only as many periods as the page needs. */
export async function groupsByPeriod(
  connection: Connection,
  query: GroupQuery,
  { reading, from, count }: GroupSeek,
) {
  const {
    table,
    periods: { dated },
  } = query;
  const source = sourceOf(table);
  const order = directionIn(reading, reading.order.period);
  let found: Fields[] = [];

  async function read(span: Span, { where, terms }: Partial<Stretch> & Pick<Stretch, "terms">) {
    if (found.length === count) return;
    const byPeriod =
      span.periods.length > 1
        ? [new OrderByItem(ColumnRef.of(source.alias, PERIOD_ALIAS), order, undefined)]
        : [];
    const groups = selectGroups(query, span, where)
      .withOrderBy([...byPeriod, ...terms.map((term) => orderItem(source, term))])
      .withLimit(count - found.length);
    found = found.concat(
      (await runSelect(connection, groups)).map((one) => groupOfResult(query, span, one)),
    );
  }
  async function readPeriod(period: Period, after?: Key) {
    for (const stretch of stretchesAfter(table, reading.terms, after))
      await read(spanOf(period), stretch);
  }

  if (from) await readPeriod(from.period, from.key);
  // The rows with no time come last. With no bucket, that is all of them.
  if (from?.period === null && !reading.isBackwards) return found;
  for (let last = from?.period ?? undefined, length = 1; dated && found.length < count;) {
    const span = await nextSpan(connection, query, order, last, length);
    if (!span) break;
    await read(span, reading);
    last = span.periods.at(order === "asc" ? -1 : 0);
    length = Math.min(length * SPAN_GROWTH, LONGEST_SPAN);
  }
  if (!reading.isBackwards && (!dated || table.column(dated.column).part.isNullable))
    await readPeriod(null);
  return found;
}

/** Groups in the order of a total, then of their periods, then of their columns. One statement sorts them all. */
export async function groupsByTotal(
  connection: Connection,
  query: GroupQuery,
  { reading, from, count }: GroupSeek,
) {
  const { table } = query;
  const source = sourceOf(table);
  const span = await wholeSpan(connection, query);
  const total = present(reading.order.total);
  const { stored, operand } = sortedTotalSql(source, total);
  const place = ColumnRef.of(source.alias, PERIOD_ALIAS);

  /** The groups that are beyond a value, and those that tie with it and meet `ofTies`. */
  function following(value: Sql, order: Order, start: Sql | null, ofTies: Sql): Sql {
    const isNull = sql`${value} IS NULL`;
    if (!start)
      return sqlOr([
        sqlAnd([isNull, ofTies]),
        ...(reading.isBackwards ? [sql`NOT ${isNull}`] : []),
      ]);
    const beyond =
      directionIn(reading, order) === "asc" ? sql`${value} > ${start}` : sql`${value} < ${start}`;
    return sqlOr([
      beyond,
      sqlAnd([sql`${value} = ${start}`, ofTies]),
      ...(reading.isBackwards ? [] : [isNull]),
    ]);
  }
  function afterPosition({ total: value, period, key }: OrderPosition): Sql {
    const byColumns = sqlOr(
      stretchesAfter(table, reading.terms, key).map(({ where }) => where(source)),
    );
    const byPeriod = following(
      place,
      reading.order.period,
      period === null ? null : keyword(`${placeOfPeriod(span, period)}`),
      byColumns,
    );
    return following(stored, total.order, value === null ? null : operand(value), byPeriod);
  }

  const groups = selectGroups(query, span, from && (() => afterPosition(from)))
    .withOrderBy([
      sortedWithNulls(reading, stored, total.order),
      sortedWithNulls(reading, place, reading.order.period),
      ...reading.terms.map((term) => orderItem(source, term)),
    ])
    .withLimit(count);
  return (await runSelect(connection, groups)).map((result) => groupOfResult(query, span, result));
}

/** A cursor's period may have lost its rows, and then stands before the span or after it. */
function placeOfPeriod({ periods }: Span, period: number): number {
  return period > (periods.at(-1) ?? Infinity) ? periods.length : periods.indexOf(period);
}
