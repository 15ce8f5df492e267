import { storedKey } from "../../store/table/keys.ts";
import { anchorOf } from "../../store/table/unique-keys.ts";
import type { GuardedWrite, RowSet } from "../../store/writes.ts";
import { isReadExactly, type Change } from "./changes.ts";
import type { Verdict } from "./judge.ts";
import type { Write } from "./request.ts";

// Which rows a write names, and what it asks of them besides its guard.

/** Rows that were not read first, by their keys as they were given. */
export function byGivenKeys({ summary, guard, keys: { uniqueKey, keys } }: Write): GuardedWrite {
  const possible = keys.filter((key) => key !== null);
  return {
    ...summary,
    guard,
    rows: [{ columns: uniqueKey.columns, pinned: [], keys: possible, where: true }],
  };
}

/** Rows that were read and judged. Where a transaction holds them, with all that the guard reads, their keys are enough. */
export function byVerdicts(write: Write, verdicts: readonly Verdict[]): GuardedWrite {
  const { summary, guard, isHeld } = write;
  if (!isHeld)
    return { ...summary, guard, rows: verdicts.map((one) => namerOf(write, one)(one.changes)) };
  const changes = verdicts.flatMap((one) => one.changes);
  return { ...summary, guard: true, rows: [namerOf(write, undefined)(changes)] };
}

/** A function that names stored rows for as long as what their verdict, and history, relied on stays true. */
export function namerOf(write: Write, verdict: Verdict | undefined) {
  const { table, ledger, values } = write;
  const { columns } = anchorOf(table);
  const ofHistory = ledger?.columns(Object.keys(values)).filter((one) => isReadExactly(table, one));
  const pinned = [...new Set(verdict && [...verdict.pinned, ...(ofHistory ?? [])])]
    .filter((field) => !columns.some((column) => column.field === field))
    .map((field) => table.column(field));
  const named = [...columns, ...pinned];
  return (changes: readonly Change[]): RowSet => ({
    columns,
    pinned,
    keys: changes.map(({ before }) => storedKey(table.name, named, before)),
    where: verdict?.ofStored ?? true,
  });
}
