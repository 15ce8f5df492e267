import type { Fields } from "../../../core/fields.ts";
import { columnFor, type Column } from "../../table/column.ts";
import type { Key } from "../../table/keys.ts";
import { countValues, writeLimits } from "../../table/limits.ts";
import { distinctKeys } from "../../table/statements.ts";
import { storedKey } from "../../table/stored-key.ts";
import { narrowed } from "../../table/where.ts";
import { filtersFor } from "../../writes/many.ts";
import { isReadExactly, type Change } from "../changes.ts";
import { all, branchOf, treeOf, type Condition } from "../condition.ts";
import { filterOf } from "../filter-tree.ts";
import type { Verdict } from "./judge.ts";
import type { Write } from "./request.ts";
import { keysOfStored } from "./row-keys.ts";
import { modelOf } from "./transactions.ts";

// The `where` of each statement. There is one, unless the keys don't fit in it.

/** A database plans and runs a longer OR of keys in more than linear time. */
const MAX_ARMS = 250;

/** For rows that were not read first: their keys as given, and the guard. */
export function filtersOfGiven(write: Write): Fields[] {
  const { columns } = write.keys.uniqueKey;
  const statement = statementUnder(write, write.guard);
  return (
    statement?.naming(columns, distinctKeys(columns, write.keys.keys)).map(statement.guarded) ?? []
  );
}

/** For rows that a transaction holds, with all that their filter reads: their keys are enough. */
export function filtersOfHeld(write: Write, changes: readonly Change[]): Fields[] {
  const statement = statementUnder(write, true);
  return statement?.namingStored(changes, []).map(statement.guarded) ?? [];
}

/** For rows that were read and judged: also what their verdicts, and history, relied on. */
export function filtersOfJudged(write: Write, verdicts: readonly Verdict[]): Fields[] {
  const { table, guard } = write;
  const named = namedByHistory(write);
  const parts = verdicts.flatMap(({ changes, pinned, ofStored }) => {
    const statement = statementUnder(write, all(guard, ofStored));
    const naming = statement?.namingStored(changes, [...pinned, ...named]) ?? [];
    return naming.map((rows) => ({ rows, ofStored, where: statement?.guarded(rows) ?? {} }));
  });

  // Rows that were judged unalike share a statement if they fit. MongoDB can't join one relation twice.
  const shared =
    parts.length > 1 && table.schema.provider !== "mongodb" && statementUnder(write, guard);
  if (!shared || parts.length > verdicts.length) return parts.map(({ where }) => where);
  const OR = parts.map(({ rows, ofStored }) =>
    ofStored === true ? rows : { AND: [rows, branchOf(table, ofStored)] },
  );
  return countValues(OR) <= shared.room
    ? [shared.guarded({ OR })]
    : parts.map(({ where }) => where);
}

/** For rows of one verdict that each take a statement: a function that gives a row's filter. */
export function filterOfEach(write: Write, { pinned, ofStored }: Verdict) {
  const { isHeld, guard } = write;
  const statement = statementUnder(write, isHeld || all(guard, ofStored));
  const kept = isHeld ? [] : [...pinned, ...namedByHistory(write)];
  return (change: Change): Fields | undefined =>
    statement?.namingStored([change], kept).map(statement.guarded)[0];
}

function namedByHistory({ table, ledger, values }: Write): string[] {
  return ledger?.columns(Object.keys(values)).filter((one) => isReadExactly(table, one)) ?? [];
}

/** Undefined if no row meets the condition. */
function statementUnder(write: Write, condition: Condition) {
  const { table, data, keys } = write;
  const tree = treeOf(table, condition);
  if (!tree) return undefined;
  const model = modelOf(write);
  const guard = filterOf(table, tree);
  const args = { where: narrowed(model, undefined, guard), data };
  const call = { model, uniqueKey: keys.uniqueKey, args };
  const limits = writeLimits(call);
  const naming = (columns: readonly Column[], keys: Key[], arms = limits.arms) =>
    filtersFor(call, columns, keys, { ...limits, arms });

  return {
    /** How many values it has room for besides the condition. */
    room: limits.parameters,
    guarded: (rows: Fields) => narrowed(model, undefined, rows, guard),
    naming,
    /** Filters that name the rows while the pinned columns keep the values that were read. */
    namingStored(changes: readonly Change[], pinned: readonly string[]): Fields[] {
      const keyFields = keysOfStored(table, []).uniqueKey.columns.map(({ field }) => field);
      const fields = [...new Set([...keyFields, ...pinned])];
      const columns = fields.map((field) => columnFor(table.schema, table.name, field));
      const stored = changes.map(({ before }) => storedKey(table.name, columns, before));
      return naming(columns, stored, fields.length > keyFields.length ? MAX_ARMS : undefined);
    },
  };
}
