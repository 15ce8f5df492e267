import { readsOwnTable } from "../../store/conditions.ts";
import type { RowKeys } from "../../store/reads.ts";
import { KeyChangeError } from "../../store/table/errors.ts";
import { mayRepeat } from "../../store/table/keys.ts";
import { keyFieldsOf, namingFieldsOf } from "../../store/table/unique-keys.ts";
import type { GuardedWrite } from "../../store/writes.ts";
import { planForgetting, planRemembering, type HistoryPlan } from "../history/plans.ts";
import { changeOf, type Change } from "./changes.ts";
import { judge, type Verdict } from "./judge.ts";
import { rowsOfWrite, type FoundRow, type Write } from "./request.ts";
import { keysOfStored } from "./row-keys.ts";
import { byGivenKeys, byVerdicts } from "./row-sets.ts";
import type { Afterwards } from "./transactions.ts";

/** All that is known before the first statement. */
export interface WritePlan {
  readonly reasonToHold?: undefined;
  /** The rows, if they had to be read first. */
  readonly found: readonly FoundRow[];
  readonly verdicts: readonly Verdict[];
  /** What the Store is to write. */
  readonly guarded: GuardedWrite;
  /** The rows' keys after the write. */
  readonly newKeys: RowKeys;
  readonly history?: HistoryPlan | undefined;
  /** Absent if nothing follows the statements. */
  readonly afterwards?: Afterwards | undefined;
}

/** In place of a plan: the write must start again, in a transaction that holds its rows. */
interface Holding {
  readonly reasonToHold: string;
}

/** A later statement would ask the rule of rows that an earlier one has written. */
export const READS_OWN_TABLE =
  "these rows take several statements, and their filter reads their own table";

/** Reads the rows if the write depends on them, judges what they would become, and says how to name them. */
export async function planWrite(write: Write): Promise<WritePlan | Holding> {
  const { store, table, guard, isHeld, reasonToHold } = write;
  if (!isHeld && reasonToHold) return { reasonToHold };
  const plan = planWithoutReading(write) ?? (await planFromRows(write));
  const mustHold =
    !isHeld && readsOwnTable(table, guard) && store.inspect(plan.guarded).statements > 1;
  return mustHold ? { reasonToHold: READS_OWN_TABLE } : plan;
}

/** Undefined if anything must be known of the stored rows before the statement. */
function planWithoutReading(write: Write): WritePlan | undefined {
  if (write.isHeld || dependsOnRows(write)) return undefined;
  const guarded = byGivenKeys(write);
  const inspected = write.store.inspect(guarded);
  // Two spellings of one key, in two statements, would write their row twice.
  const hasText = write.keys.uniqueKey.columns.some(({ part }) => part.kind === "string");
  if (inspected.mustReadFirst || (hasText && inspected.statements > 1)) return undefined;
  return { found: [], verdicts: [], guarded, newKeys: write.keys };
}

async function planFromRows(write: Write): Promise<WritePlan> {
  const { table, ledger, data, values, guard, shape } = write;
  const found = await rowsOfWrite(
    write,
    guard,
    needsRowBefore(write) ? shape?.selection : undefined,
  );
  const changes = found.map(({ stored }) => changeOf(table, stored, values));
  if (!shape) refuseNewKeys(write, changes);
  const verdicts = changes.length ? await judge(write, changes) : [];
  const history =
    ledger && (await (data ? planRemembering : planForgetting)(write, ledger, changes));
  return {
    found,
    verdicts,
    guarded: byVerdicts(write, verdicts),
    newKeys: keysOfStored(
      table,
      changes.map(({ after }) => after),
    ),
    history,
    afterwards: afterwardsOf(write, verdicts, history),
  };
}

function dependsOnRows(write: Write): boolean {
  const { table, ledger, data, values, demands } = write;
  const { uniqueKey, keys } = write.keys;
  const placing = [...namingFieldsOf(table), ...uniqueKey.columns.map(({ field }) => field)];
  return (
    demands.length > 0 ||
    placing.some((field) => field in values) ||
    (!data && ledger !== undefined) ||
    needsRowBefore(write) ||
    keys.some((key) => key && mayRepeat(uniqueKey, key))
  );
}

/** A row that is hidden once it is written is given back as it was, with its new values. */
function needsRowBefore({ shape, store }: Write): boolean {
  return shape !== undefined && store.mayHideWrittenRows;
}

function refuseNewKeys({ table }: Write, changes: readonly Change[]): void {
  const isChanged = (field: string) => changes.some(({ changed }) => changed.includes(field));
  const field = keyFieldsOf(table).find(isChanged);
  if (field)
    throw new KeyChangeError(table.name, field, "Change it with update(), one row at a time.");
}

export function afterwardsOf(
  { shape }: Partial<Pick<Write, "shape">>,
  verdicts: readonly Verdict[],
  history?: HistoryPlan,
): Afterwards | undefined {
  // A bulk write that passes over a pinned row starts again, which takes an undo.
  const isOpen = ({ ofWritten, pinned }: Verdict) =>
    ofWritten !== true || (!shape && pinned.length > 0);
  if (!history && !verdicts.some(isOpen)) return undefined;
  const unsettled = verdicts.find(({ isSettled }) => !isSettled);
  return {
    reason: unsettled
      ? `only the written row can tell whether the rule allows this ${unsettled.fields.join(", ")}`
      : history?.reason,
    needsUndo: unsettled !== undefined,
    writesHistory: history !== undefined,
  };
}
