import type { ColumnValues } from "../../store/reads.ts";
import { toDatabase, type Column } from "../../store/table/column.ts";
import type { Key } from "../../store/table/keys.ts";
import { columnIn, withCommas, sql, sqlAnd, sqlOr, type Aliased, type Sql } from "./sql.ts";
import { arrayOperand, asRead, operand, upperOperand } from "./values.ts";

/** The rows whose column has this value, or is null. A Date stands for every time in its millisecond. */
export function hasValue(source: Aliased, column: Column, given: unknown): Sql {
  const { table } = source;
  const stored = columnIn(source, column.field);
  const value = given === null ? null : toDatabase(column, given);
  if (value === undefined) return sql`FALSE`;
  if (value === null) return sql`${stored} IS NULL`;
  const least = operand(table, column, value);
  return column.description.fine
    ? sql`${stored} BETWEEN ${least} AND ${upperOperand(table, column, value)}`
    : sql`${stored} = ${least}`;
}

/** The keys in sets that one array for each column can hold. No array holds a null or an enum's value. */
export function keysAlike(columns: readonly Column[], keys: readonly Key[]): Key[][] {
  const alike = new Map<string, Key[]>();
  for (const given of keys) {
    const key = columns.map((column, at) =>
      given[at] === null ? null : toDatabase(column, given[at]),
    );
    if (key.includes(undefined)) continue;
    const shared = JSON.stringify(key.map((value, at) => !isShared(columns[at], value) || value));
    const others = alike.get(shared);
    if (others) others.push(key);
    else alike.set(shared, [key]);
  }
  return [...alike.values()];
}

const isShared = (column: Column | undefined, value: unknown) =>
  value === null || column?.part.kind === "enum";

/** The rows that have any of these keys. It binds one array for each column, however many they are. */
export function hasAnyKey(source: Aliased, { columns, keys }: ColumnValues): Sql {
  return sqlOr(keysAlike(columns, keys).map((alike) => hasAlikeKey(source, columns, alike)));
}

/** The same for one of the sets of `keysAlike`. */
export function hasAlikeKey(
  source: Aliased,
  columns: readonly Column[],
  keys: readonly Key[],
): Sql {
  const { table } = source;
  const tests: Sql[] = [];
  const [stored, arrays]: [Sql[], Sql[]] = [[], []];
  for (const [at, column] of columns.entries()) {
    const values = keys.map((key) => key[at]);
    if (values.every((value) => value === values[0])) {
      tests.push(hasValue(source, column, values[0]));
      continue;
    }
    stored.push(asRead(table, column.field, columnIn(source, column.field)));
    arrays.push(arrayOperand(table, column, values));
    if (column.description.fine) tests.push(inSpanOf(source, column, values));
  }
  if (arrays.length === 1) tests.push(sql`${withCommas(stored)} = ANY(${withCommas(arrays)})`);
  if (arrays.length > 1)
    tests.push(sql`(${withCommas(stored)}) IN (SELECT * FROM unnest(${withCommas(arrays)}))`);
  return sqlAnd(tests);
}

/** No index has a fine time as it is read, so this lets one narrow the search. */
function inSpanOf(source: Aliased, column: Column, times: readonly unknown[]): Sql {
  const sorted = times.toSorted((a, b) => Number(a) - Number(b));
  const [first, last] = [
    operand(source.table, column, sorted[0]),
    upperOperand(source.table, column, sorted.at(-1)),
  ];
  return sql`${columnIn(source, column.field)} BETWEEN ${first} AND ${last}`;
}
