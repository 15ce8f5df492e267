import { describe } from "../../core/errors.ts";
import { mapValues, own, type Fields } from "../../core/fields.ts";
import { inOneForm } from "../../engine/writes/data.ts";
import { columnOf } from "../../model/schema.ts";
import type { Filter } from "../../store/filter.ts";
import type { Key } from "../../store/table/keys.ts";
import { isOperator } from "../../store/table/operators.ts";
import type { Table } from "../../store/table/table.ts";
import type { GuardedWrite, RowSet, Update, Written } from "../../store/writes.ts";
import { aliasOfRow, type Collection, type RowCallback } from "../client.ts";
import { storedColumnOf } from "../contract/tables.ts";
import { filterSql, narrowedTo } from "../sql/filter.ts";
import { hasAnyKey } from "../sql/keys.ts";
import { columnIn, keyword, sql, sqlAnd, sqlOr, type Aliased, type Sql } from "../sql/sql.ts";
import { forCodec, MalformedData, parameterFor } from "../sql/values.ts";
import { onRows, type Connection } from "./connection.ts";
import { selected } from "./selected.ts";

/** The rows that a write reaches. However many they are, one statement names them. */
export function guardedRows(
  rows: Collection,
  table: Table,
  guard: Filter,
  sets: readonly RowSet[],
) {
  return narrowedTo(rows, table, guard, (source) => inAnySet(source, sets));
}

function inAnySet(source: Aliased, sets: readonly RowSet[]): Sql {
  const alike: (RowSet & { keys: Key[] })[] = [];
  for (const set of sets) {
    const same = alike.find(({ where, pinned }) => where === set.where && pinned === set.pinned);
    if (same) for (const key of set.keys) same.keys.push(key);
    else alike.push({ ...set, keys: [...set.keys] });
  }
  const tests = alike.map(({ columns, pinned, keys, where }) =>
    sqlAnd([
      hasAnyKey(source, { columns: [...columns, ...pinned], keys }),
      filterSql(source, where),
    ]),
  );
  const [first, second] = alike;
  if (!first || (!second && !first.pinned.length)) return sqlOr(tests);
  // No index serves an OR of such tests, so the keys are also asked for by themselves.
  const all = { columns: first.columns, keys: alike.flatMap(({ keys }) => keys) };
  return sqlAnd([hasAnyKey(source, all), sqlOr(tests)]);
}

const ARITHMETIC: Readonly<Record<string, string>> = {
  increment: "+",
  decrement: "-",
  multiply: "*",
  divide: "/",
};

/** What a column is set to: a value, or what an operator makes of the stored one. */
export function assigned(source: Aliased, field: string, value: unknown): Sql {
  const { table } = source;
  const parameter = (given: unknown) => parameterFor(table, field, forCodec(table, field, given));
  if (!isOperator(table, field, value)) return parameter(value);

  const [operator = "", given] = Object.entries(value)[0] ?? [];
  const { kind, list } = columnOf(table, field);
  const stored = columnIn(source, field);
  if (list && operator === "push")
    return sql`array_cat(${stored}, ${parameter(inOneForm(table, field, [given].flat()))})`;
  const sign =
    !list && ["int", "bigint", "float", "decimal"].includes(kind) && own(ARITHMETIC, operator);
  if (sign && given !== null)
    return sql`(${stored} ${keyword(sign)} ${parameter(inOneForm(table, field, given))})`;
  throw new MalformedData(table, field, `does not take { ${operator}: ${describe(given)} }`);
}

/** The function that Prisma's update takes, for these assignments. */
export function assigning(
  table: Table,
  assignments: (source: Aliased) => Record<string, Sql>,
): RowCallback<Fields> {
  return (row) =>
    mapValues(assignments({ table, alias: aliasOfRow(table, row) }), (node, field) => ({
      returnType: { codecId: storedColumnOf(table, field).codecId, nullable: true },
      buildAst: () => node,
    }));
}

export async function updateRows(connection: Connection, update: Update): Promise<Written> {
  const { table, guard, values, returning } = update;
  const data = assigning(table, (source) =>
    mapValues(values, (value, field) => assigned(source, field, value)),
  );
  const reached = (rows: Collection) => guardedRows(rows, table, guard, update.rows);
  if (!returning)
    return { count: await onRows(connection, table, (all) => reached(all).updateAndCount(data)) };
  const rows = await onRows(connection, table, (all) =>
    selected(reached(all), table, returning.selection).updateAll(data),
  );
  return { count: rows.length, rows };
}

export async function deleteRows(
  connection: Connection,
  { table, guard, rows }: GuardedWrite,
): Promise<Written> {
  return {
    count: await onRows(connection, table, (all) =>
      guardedRows(all, table, guard, rows).deleteAndCount(),
    ),
  };
}
