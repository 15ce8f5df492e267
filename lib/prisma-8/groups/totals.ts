import { ColumnRef, ProjectionItem } from "@prisma/orm-postgres/relational-core/ast";
import { BigNumber } from "@prisma/orm-postgres/runtime";
import { present } from "../../core/errors.ts";
import { own, type Fields } from "../../core/fields.ts";
import type { GroupDefinition } from "../../groups/definition.ts";
import type { Comparison } from "../../groups/having.ts";
import { average, totalsBy, type Total } from "../../groups/totals.ts";
import { asDate } from "../../model/other-values.ts";
import { columnOf, isTimeKind } from "../../model/schema.ts";
import type { GroupQuery } from "../../store/groups.ts";
import type { Table } from "../../store/table/table.ts";
import { storedColumnOf } from "../contract/tables.ts";
import {
  columnIn,
  keyword,
  sql,
  textParameter,
  AS_WHOLE_NUMBER,
  type Aliased,
  type Sql,
} from "../sql/sql.ts";
import { asRead, codecOfField, operand } from "../sql/values.ts";

// A grouping's totals in SQL. An inner SELECT works them out, and an outer one filters and sorts by them.

type OfColumn = "sum" | "min" | "max" | "count";

/** Short, since the database cuts a long name. No column of a model is named so. */
const aliasOfTotal = (table: Table, of: OfColumn, field: string) =>
  `~${of} ${Object.keys(table.columns).indexOf(field)}`;

const COUNT_ALIAS = "~count";

/** An average is worked out from a sum and a count, as it is for rows in memory. */
export function totalsProjection(source: Aliased, { options }: GroupDefinition): ProjectionItem[] {
  const { table } = source;
  const { sum = [], avg = [], min = [], max = [] } = options;
  const items = (of: OfColumn, fields: readonly string[]) =>
    [...new Set(fields)].map((field) => {
      const total = sql`${keyword(of)}(${columnIn(source, field)})`;
      return ProjectionItem.of(
        aliasOfTotal(table, of, field),
        total,
        codecOfTotal(table, of, field),
      );
    });
  return [
    ProjectionItem.of(COUNT_ALIAS, sql`count(*)`, AS_WHOLE_NUMBER),
    ...items("sum", [...sum, ...avg]),
    ...items("count", avg),
    ...items("min", min),
    ...items("max", max),
  ];
}

function codecOfTotal(table: Table, of: OfColumn, field: string) {
  const { kind } = columnOf(table, field);
  if (of === "count" || (of === "sum" && kind === "int")) return AS_WHOLE_NUMBER;
  if (of !== "sum") return codecOfField(table, field);
  return {
    codecId: kind === "bigint" ? "pg/unboundedint@1" : storedColumnOf(table, field).codecId,
  };
}

/** `count`, `sum` and the rest, from one result. Without a result, they are those of no rows. */
export function totalsOfResult({ table, definition }: GroupQuery, result: Fields = {}): Fields {
  const read = (of: OfColumn, field: string) => result[aliasOfTotal(table, of, field)] ?? null;
  return totalsBy(definition, Number(result[COUNT_ALIAS] ?? 0), (of, field) => {
    if (of !== "avg") return read(of, field);
    const [sum, count] = [read("sum", field), Number(read("count", field))];
    return sum instanceof BigNumber ? decimalAverage(sum, count) : average(sum, count);
  });
}

const WideNumber = /* @__PURE__ */ BigNumber.clone({ DECIMAL_PLACES: 1000 });

/** It has as many digits as Prisma 7's has, so that a cursor holds the same. */
function decimalAverage(sum: BigNumber, count: number): BigNumber {
  const digits = Math.max(20, (sum.precision(true) ?? 0) + Math.ceil(Math.log2(count)));
  return new BigNumber(new WideNumber(sum).dividedBy(count).precision(digits));
}

/** One total of the inner SELECT, and a value to compare it with. */
export function totalSql({ table, alias }: Aliased, total: Total) {
  const numeric = (value: unknown) => sql`${textParameter(String(value))}::numeric`;
  if (total.of === "count") return { stored: ColumnRef.of(alias, COUNT_ALIAS), operand: numeric };

  const { of, field } = total;
  const column = table.column(field);
  const { kind } = column.part;
  const named = (one: OfColumn) => ColumnRef.of(alias, aliasOfTotal(table, one, field));
  const float = (value: unknown) => sql`${textParameter(String(value))}::float8`;
  if (of === "avg") {
    const count = sql`NULLIF(${named("count")}, 0)`;
    return kind === "decimal"
      ? { stored: sql`(round(${named("sum")}, 100) / ${count})`, operand: numeric }
      : { stored: sql`(${named("sum")}::float8 / ${count})`, operand: float };
  }
  if (kind === "float")
    return { stored: named(of), operand: (value: unknown) => textParameter(String(value)) };
  if (["int", "bigint", "decimal"].includes(kind)) return { stored: named(of), operand: numeric };
  return {
    stored: asRead(table, field, named(of)),
    operand: (value: unknown) => operand(table, column, isTimeKind(kind) ? asDate(value) : value),
  };
}

const COMPARISON_SIGNS: Readonly<Record<string, string>> = {
  equals: "=",
  not: "<>",
  gt: ">",
  gte: ">=",
  lt: "<",
  lte: "<=",
};

export function comparisonSql(source: Aliased, { total, operator, value }: Comparison): Sql {
  const { stored, operand } = totalSql(source, total);
  if (value !== null)
    return sql`${stored} ${keyword(present(COMPARISON_SIGNS[operator]))} ${operand(value)}`;
  return (
    own({ equals: sql`${stored} IS NULL`, not: sql`${stored} IS NOT NULL` }, operator) ?? sql`FALSE`
  );
}

/** The same as `totalSql`, as groups are sorted by it. Only the first 32 bits count of one whose last digits may vary. */
export function sortedTotalSql(source: Aliased, total: Total): ReturnType<typeof totalSql> {
  const exact = totalSql(source, total);
  const kind = total.of === "count" ? "int" : columnOf(source.table, total.field).kind;
  const varies =
    total.of === "avg"
      ? kind === "float" || kind === "decimal"
      : total.of === "sum" && kind === "float";
  if (!varies) return exact;
  function steady(given: Sql): Sql {
    const value = sql`${given}::text::float8`;
    const step = sql`2 ^ (floor(ln(abs(${value})) / ln(2::float8)) - 32)`;
    return sql`CASE WHEN abs(${value}) BETWEEN 1e-290 AND 1e300 THEN round(${value} / ${step}) * ${step} ELSE ${value} END`;
  }
  return { stored: steady(exact.stored), operand: (value) => steady(textParameter(String(value))) };
}
