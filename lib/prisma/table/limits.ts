import { isPlainObject } from "../../core/fields.ts";
import type { Table } from "../../store/table/table.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { maxRows } from "./selection.ts";
import { copiesOfFilter } from "./where.ts";

/** What one statement may hold. */
export interface Limits {
  readonly parameters: number;
  readonly keys: number;
  /** The branches of its `OR`. */
  readonly arms: number;
  /** MySQL compares a list of decimals as doubles. */
  readonly listsDecimals: boolean;
}

/** Past these, planning a read costs more than a second round trip. */
const MAX_READ_ARMS = 50;
const MAX_READ_PARAMETERS = 5000;

/** SQLite refuses an expression that is 1,000 deep, and each arm adds a level. */
const MAX_SQLITE_ARMS = 900;

export function readLimits(model: Delegate, table: Table, args: Args): Limits {
  const parameters = Math.min(
    freeParameters(table, args, copiesOfFilter(model)),
    MAX_READ_PARAMETERS,
  );
  return {
    parameters,
    keys: maxRows(table, args),
    arms: MAX_READ_ARMS,
    listsDecimals: listsDecimals(table),
  };
}

/** All that the database allows, since a write of one statement needs no transaction. */
export function writeLimits(
  model: Delegate,
  table: Table,
  args: Args,
  copies = copiesOfFilter(model),
): Limits {
  const arms = table.schema.provider === "sqlite" ? MAX_SQLITE_ARMS : Infinity;
  return {
    parameters: freeParameters(table, args, copies),
    keys: Infinity,
    arms,
    listsDecimals: listsDecimals(table),
  };
}

const listsDecimals = ({ schema }: Table) => schema.provider !== "mysql";

/** Leaves a tenth for what extensions and Prisma itself add. */
function freeParameters(table: Table, { where, data }: Args, copies: number): number {
  const used = countValues(where) + Object.keys(data ?? {}).length;
  return Math.max(Math.floor((table.database.maxParameters * 0.9 - used) / copies), 10);
}

export function countValues(filter: unknown): number {
  if (!Array.isArray(filter) && !isPlainObject(filter)) return filter === undefined ? 0 : 1;
  return Object.values(filter).reduce((sum: number, value) => sum + countValues(value), 0);
}
