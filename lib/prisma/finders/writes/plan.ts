import type { Fields } from "../../../core/fields.ts";
import { hasOtherExtensions } from "../../client/delegate.ts";
import { mayMissByFormat } from "../../table/date-formats.ts";
import { KeyChangeError } from "../../table/errors.ts";
import { mayRepeat } from "../../table/keys.ts";
import { mayBeUnfit } from "../../table/unfit-text.ts";
import { changeOf, type Change } from "../changes.ts";
import { keyFieldsOf, namingFieldsOf } from "../hidden-keys.ts";
import { planForgetting, planRemembering, type HistoryPlan } from "../history/plans.ts";
import { judge, type Verdict } from "./judge.ts";
import { findRows, type Found, type Write } from "./request.ts";
import { keysOfStored, type RowKeys } from "./row-keys.ts";
import { filtersOfGiven, filtersOfHeld, filtersOfJudged } from "./statements.ts";
import { modelOf, readsOwnTable, reasonToHold, type Afterwards } from "./transactions.ts";

/** All that is known before the first statement. */
export interface Plan {
  readonly reasonToHold?: undefined;
  /** The rows, if they had to be read first. */
  readonly found: readonly Found[];
  readonly verdicts: readonly Verdict[];
  /** The `where` of each statement. */
  readonly filters: Fields[];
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

/** Reads the rows if the write depends on them, judges what they would become, and states the filters. */
export async function planWrite(write: Write): Promise<Plan | Holding> {
  const reason = !write.isHeld && reasonToHold(write);
  if (reason) return { reasonToHold: reason };
  const plan = await planOf(write);
  // A later statement would ask the rule of rows that an earlier one has written.
  return !write.isHeld && plan.filters.length > 1 && readsOwnTable(write)
    ? { reasonToHold: "these rows take several statements, and their filter reads their own table" }
    : plan;
}

async function planOf(write: Write): Promise<Plan> {
  const { access, table, ledger, data, values, guard, isHeld } = write;
  const direct = !isHeld && !dependsOnRows(write) && filtersOfGiven(write);
  // Two spellings of one key, in two statements, would write their row twice.
  const hasText = write.keys.uniqueKey.columns.some(({ part }) => part.kind === "string");
  if (direct && (direct.length < 2 || !hasText))
    return { found: [], verdicts: [], filters: direct, newKeys: write.keys };

  const found = await findRows(write, guard, needsRowBefore(write) ? write.shape?.args : undefined);
  const changes = found.map(({ stored }) => changeOf(table, stored, values));
  if (!write.shape) refuseNewKeys(write, changes);
  const verdicts = changes.length ? await judge(write, changes) : [];
  const history =
    ledger && (await (data ? planRemembering : planForgetting)(access, ledger, changes));
  return {
    found,
    verdicts,
    filters: isHeld ? filtersOfHeld(write, changes) : filtersOfJudged(write, verdicts),
    newKeys: keysOfStored(
      table,
      changes.map(({ after }) => after),
    ),
    history,
    afterwards: afterwardsOf(write, verdicts, history),
  };
}

/** Whether anything must be known of the stored rows before the statement. */
function dependsOnRows(write: Write): boolean {
  const { table, ledger, data, values, demands } = write;
  const { uniqueKey, keys } = write.keys;
  const placing = [...namingFieldsOf(table), ...uniqueKey.columns.map(({ field }) => field)];
  return (
    demands.length > 0 ||
    placing.some((field) => field in values) ||
    (!data && ledger !== undefined) ||
    needsRowBefore(write) ||
    mayMissByFormat(uniqueKey) ||
    keys.some((key) => key && (mayRepeat(uniqueKey, key) || mayBeUnfit(table, key)))
  );
}

/** An extension may hide the row once it is written, as one for soft deletes does. */
function needsRowBefore(write: Write): boolean {
  return write.shape !== undefined && hasOtherExtensions(modelOf(write));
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
