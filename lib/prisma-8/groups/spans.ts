import { ProjectionItem, SelectAst, OrderByItem } from "@prisma/orm-postgres/relational-core/ast";
import { present } from "../../core/errors.ts";
import { periodsBetween } from "../../groups/period-range.ts";
import type { Order } from "../../model/order-by.ts";
import type { GroupQuery } from "../../store/groups.ts";
import { columnIn, selectFrom, sourceOf, sql, sqlAnd } from "../sql/sql.ts";
import { codecOfField } from "../sql/values.ts";
import { runSelect, type Connection } from "../store/connection.ts";
import { inBounds, rowsOfGroups, spanOf, type Span } from "./grouped.ts";

// Which periods have rows. Each answer is one seek in an index of the time.

/** The time of the first row in an order, among those that follow a period. */
function firstTime(query: GroupQuery, order: Order, after?: number): ProjectionItem {
  const { table, periods } = query;
  const { column, bounds } = present(periods.dated);
  const source = sourceOf(table);
  const time = columnIn(source, column);
  const { gte, lt } = after === undefined ? {} : bounds(after);
  const isLast = after !== undefined && !(order === "asc" ? lt : gte);
  const beyond = isLast
    ? sql`FALSE`
    : inBounds(source, column, order === "asc" ? { gte: lt } : { lt: gte });
  const first = selectFrom(source)
    .withProjection([ProjectionItem.of("time", time)])
    .withWhere(sqlAnd([rowsOfGroups(source, query), beyond]))
    .withOrderBy([new OrderByItem(time, order, undefined)])
    .withLimit(1);
  return ProjectionItem.of(order, sql`(${first})`, codecOfField(table, column));
}

async function periodsOfTimes(
  connection: Connection,
  { periods }: GroupQuery,
  times: readonly ProjectionItem[],
) {
  const [row = {}] = await runSelect(connection, SelectAst.noFrom().withProjection(times));
  return times.map(({ alias }) => periods.ofRow({ [present(periods.dated).column]: row[alias] }));
}

/** The span that holds every row. */
export async function wholeSpan(connection: Connection, query: GroupQuery): Promise<Span> {
  const {
    table,
    definition,
    maxBuckets,
    periods: { dated },
  } = query;
  if (!dated) return spanOf(null);
  const [first, last] = await periodsOfTimes(connection, query, [
    firstTime(query, "asc"),
    firstTime(query, "desc"),
  ]);
  return {
    periods:
      first == null || last == null
        ? []
        : periodsBetween(definition.group.name, dated, first, last, maxBuckets),
    hasNull: table.column(dated.column).part.isNullable,
  };
}

/** Up to `length` periods in an order, from the first one after `after` that has a row. Undefined if none has. */
export async function nextSpan(
  connection: Connection,
  query: GroupQuery,
  order: Order,
  after: number | undefined,
  length: number,
): Promise<Span | undefined> {
  const dated = present(query.periods.dated);
  let [period] = await periodsOfTimes(connection, query, [firstTime(query, order, after)]);
  const periods: number[] = [];
  while (period != null && periods.push(period) < length) {
    const { gte, lt } = dated.bounds(period);
    period = order === "asc" ? lt && dated.next(period) : gte && dated.periodOf(new Date(+gte - 1));
  }
  return periods.length ? { periods: periods.sort((a, b) => a - b), hasNull: false } : undefined;
}
