import type { Fields } from "../../../core/fields.ts";
import { columnFor, type Column } from "../../table/column.ts";
import type { Key } from "../../table/keys.ts";
import { writeLimits } from "../../table/limits.ts";
import { distinctKeys } from "../../table/statements.ts";
import { storedKey } from "../../table/stored-key.ts";
import { narrowed } from "../../table/where.ts";
import { filtersFor } from "../../writes/many.ts";
import { isReadExactly } from "../changes.ts";
import { all, treeOf, type Condition } from "../condition.ts";
import { filterOf } from "../filter-tree.ts";
import type { Verdict } from "./judge.ts";
import type { Write } from "./request.ts";
import { keysOfStored } from "./row-keys.ts";
import { modelOf } from "./transactions.ts";

// The `where` of each statement. There is one, unless the keys don't fit or the rows were judged unalike.

/** A database plans and runs a longer OR of keys in more than linear time. */
const MAX_ARMS = 250;

/** For rows that were not read first: their keys as given, and the guard. */
export function filtersOfGiven(write: Write): Fields[] {
  const { uniqueKey, keys } = write.keys;
  return filtersOf(write, uniqueKey.columns, distinctKeys(uniqueKey.columns, keys), write.guard);
}

/** For rows that were read and judged: also what that verdict, and history, relied on. */
export function filtersOfJudged(write: Write, { changes, ofStored, pinned }: Verdict): Fields[] {
  const { table, ledger, guard, values } = write;
  const named = ledger?.columns(Object.keys(values)).filter((one) => isReadExactly(table, one));
  return filtersOfStored(write, changes, [...pinned, ...(named ?? [])], all(guard, ofStored));
}

/** For rows that a transaction holds, with all that their filter reads: their keys are enough. */
export function filtersOfHeld(write: Write, { changes }: Verdict): Fields[] {
  return filtersOfStored(write, changes, [], true);
}

function filtersOfStored(
  write: Write,
  changes: Verdict["changes"],
  pinned: readonly string[],
  condition: Condition,
): Fields[] {
  const { table } = write;
  const keyFields = keysOfStored(table, []).uniqueKey.columns.map(({ field }) => field);
  const columns = [...new Set([...keyFields, ...pinned])].map((field) =>
    columnFor(table.schema, table.name, field),
  );
  const keys = changes.map(({ before }) => storedKey(table.name, columns, before));
  return filtersOf(write, columns, keys, condition);
}

function filtersOf(write: Write, columns: readonly Column[], keys: Key[], condition: Condition) {
  const { table, data } = write;
  const tree = treeOf(table, condition);
  if (!tree || !keys.length) return [];
  const model = modelOf(write);
  const guard = filterOf(table, tree);
  const args = { where: narrowed(model, undefined, guard), data };
  const call = { model, uniqueKey: write.keys.uniqueKey, args };
  const limits = writeLimits(call);
  const isPinned = columns.length > keysOfStored(table, []).uniqueKey.columns.length;
  return filtersFor(call, columns, keys, isPinned ? { ...limits, arms: MAX_ARMS } : limits).map(
    (filter) => narrowed(model, undefined, filter, guard),
  );
}
