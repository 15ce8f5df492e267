import {
  ColumnRef,
  DerivedTableSource,
  ProjectionItem,
  SelectAst,
} from "@prisma/orm-postgres/relational-core/ast";
import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { groupKey, type Period } from "../../groups/definition.ts";
import type { GroupQuery } from "../../store/groups.ts";
import { storedColumnOf } from "../contract/tables.ts";
import { filterSql } from "../sql/filter.ts";
import {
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
import { arrayOperand, asRead, codecOfField, operand } from "../sql/values.ts";
import { comparisonSql, totalsOfResult, totalsProjection } from "./totals.ts";

/** A group's period, as its place in a span. It is null for the rows that have no time. */
export const PERIOD_ALIAS = "~period";

/** Some periods that follow one another, oldest first. */
export interface Span {
  readonly periods: readonly number[];
  /** Whether the rows that have no time count too. With no bucket, those are all of them. */
  readonly hasNull: boolean;
}

export const spanOf = (period: Period): Span => ({
  periods: period === null ? [] : [period],
  hasNull: period === null,
});

/** The rows whose time is in a span. */
export function inSpan(
  source: Aliased,
  { periods: { dated } }: Pick<GroupQuery, "periods">,
  { periods, hasNull }: Span,
): Sql {
  if (!dated) return sql`TRUE`;
  const [first, last] = [periods[0], periods.at(-1)];
  const timed =
    first === undefined || last === undefined
      ? []
      : [
          inBounds(source, dated.column, {
            gte: dated.bounds(first).gte,
            lt: dated.bounds(last).lt,
          }),
        ];
  return sqlOr(hasNull ? [...timed, sql`${columnIn(source, dated.column)} IS NULL`] : timed);
}

export function inBounds(
  source: Aliased,
  field: string,
  { gte, lt }: { gte?: Date | undefined; lt?: Date | undefined },
): Sql {
  const { table } = source;
  const time = columnIn(source, field);
  const bound = (instant: Date) => operand(table, table.column(field), instant);
  return sqlAnd([
    gte ? sql`${time} >= ${bound(gte)}` : sql`${time} IS NOT NULL`,
    ...(lt ? [sql`${time} < ${bound(lt)}`] : []),
  ]);
}

/** The rows that a query groups. */
export function rowsOfGroups(source: Aliased, query: GroupQuery): Sql {
  const ofPeriod = query.period === undefined ? [] : [inSpan(source, query, spanOf(query.period))];
  return sqlAnd([filterSql(source, query.where), ...ofPeriod]);
}

/** The periods' bounds are worked out here, so a row is in the same one as `keyOf` says, whatever the database knows of zones. */
function placeInSpan(
  source: Aliased,
  { table, periods: { dated } }: GroupQuery,
  { periods }: Span,
): Sql {
  if (!dated) return sql`NULL::int`;
  const starts = periods.slice(1).map((period) => dated.bounds(period).gte);
  return sql`width_bucket(${columnIn(source, dated.column)}, ${arrayOperand(table, table.column(dated.column), starts)})`;
}

/**
 * The groups of a span that meet the query's `having` and `where`. They stand under the table's own
 * name, with its grouped columns, so that what names its rows can name them.
 */
export function selectGroups(
  query: GroupQuery,
  span: Span,
  where: (source: Aliased) => Sql = () => sql`TRUE`,
): SelectAst {
  const { table, columns, definition, having } = query;
  const source = sourceOf(table);
  const grouped = [
    ProjectionItem.of(PERIOD_ALIAS, placeInSpan(source, query, span), { codecId: "pg/int4@1" }),
    ...[...new Set(columns)].map(({ field }) =>
      ProjectionItem.of(
        storedColumnOf(table, field).name,
        asRead(table, field, columnIn(source, field)),
        codecOfField(table, field),
      ),
    ),
  ];
  const items = [...grouped, ...totalsProjection(source, definition)];
  const inner = selectFrom(source)
    .withProjection(items)
    .withWhere(sqlAnd([rowsOfGroups(source, query), inSpan(source, query, span)]))
    .withGroupBy(grouped.map((_, at) => keyword(`${at + 1}`)));
  return SelectAst.from(DerivedTableSource.as(source.alias, inner))
    .withProjection(
      items.map(({ alias, codec }) =>
        ProjectionItem.of(alias, ColumnRef.of(source.alias, alias), codec),
      ),
    )
    .withWhere(sqlAnd([where(source), ...having.map((one) => comparisonSql(source, one))]));
}

/** A result's values in the grouped columns, by their fields. */
export function valuesOfResult({ table, columns }: GroupQuery, result: Fields): Fields {
  return Object.fromEntries(
    columns.map(({ field }) => [field, result[storedColumnOf(table, field).name]]),
  );
}

export function groupOfResult(query: GroupQuery, span: Span, result: Fields): Fields {
  const place = result[PERIOD_ALIAS];
  const period = place === null ? null : present(span.periods[Number(place)]);
  const key = groupKey(query.definition, query.periods, period, valuesOfResult(query, result));
  return { ...key, ...totalsOfResult(query, result) };
}
