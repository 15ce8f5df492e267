import { evenChunks } from "../../core/chunks.ts";
import { asFields, mapValues } from "../../core/fields.ts";
import { RowFailure } from "../../store/failures.ts";
import type { Filter } from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import type { RowUpdate } from "../../store/writes.ts";
import { hasAnyKey } from "../sql/keys.ts";
import { columnIn, joinedBy, sql, type Sql } from "../sql/sql.ts";
import { MalformedData } from "../sql/values.ts";
import { onRows, type Connection } from "./connection.ts";
import { undoable } from "./transact.ts";
import { assigned, assigning, guardedRows } from "./writes.ts";

/** Each row is tested against every branch of a CASE, so a longer statement would take longer for each row. */
const MAX_ROWS_IN_CASE = 500;

/** Gives many rows values of their own in one statement. */
export async function updateEachRow(
  connection: Connection,
  table: Table,
  guard: Filter,
  updates: readonly RowUpdate[],
): Promise<number> {
  /** The database does not say which row it has refused, so a refused statement is undone and halved. */
  async function send(some: readonly RowUpdate[], start: number): Promise<number> {
    const statement = (through: Connection) => updateTogether(through, table, guard, some);
    try {
      return await (some.length === 1 ? statement(connection) : undoable(connection, statement));
    } catch (error) {
      if (some.length === 1) throw new RowFailure(start, error);
      if (!isAboutOneRow(error)) throw error;
      const half = Math.ceil(some.length / 2);
      return (
        (await send(some.slice(0, half), start)) + (await send(some.slice(half), start + half))
      );
    }
  }

  const perRow = 3 * Object.keys(table.columns).length;
  const longest = Math.min(MAX_ROWS_IN_CASE, Math.floor(table.database.maxParameters / 2 / perRow));
  let count = 0;
  for (const some of evenChunks(updates, longest)) {
    const reached = await send(some, count);
    count += reached;
    if (reached < some.length) break;
  }
  return count;
}

/** PostgreSQL's classes 22 and 23 are of a value and of a constraint. */
function isAboutOneRow(error: unknown): boolean {
  return error instanceof MalformedData || /^2[23]/.test(String(asFields(error).sqlState));
}

function updateTogether(
  connection: Connection,
  table: Table,
  guard: Filter,
  updates: readonly RowUpdate[],
) {
  const data = assigning(table, (source) => {
    const branches: Record<string, Sql[]> = Object.create(null);
    for (const { row, values } of updates) {
      const isRow = hasAnyKey(source, row);
      for (const [field, value] of Object.entries(values))
        (branches[field] ??= []).push(sql`WHEN ${isRow} THEN ${assigned(source, field, value)}`);
    }
    return mapValues(
      branches,
      (some, field) => sql`CASE ${joinedBy(" ", some)} ELSE ${columnIn(source, field)} END`,
    );
  });
  const sets = updates.map(({ row }) => row);
  return onRows(connection, table, (rows) =>
    guardedRows(rows, table, guard, sets).updateAndCount(data),
  );
}
