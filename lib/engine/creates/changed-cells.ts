import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { RowFailure } from "../../store/failures.ts";
import type { RowSet, RowUpdate } from "../../store/writes.ts";
import { planRemembering } from "../history/plans.ts";
import type { Visit } from "../visit.ts";
import type { Change } from "../writes/changes.ts";
import { confirm } from "../writes/confirm.ts";
import { judge, type Verdict } from "../writes/judge.ts";
import { afterwardsOf } from "../writes/plan.ts";
import { RowChanged } from "../writes/refusals.ts";
import { prepareWrite, type Write } from "../writes/request.ts";
import { namerOf } from "../writes/row-sets.ts";
import { joining } from "../writes/transactions.ts";
import { changeOfCell, dataOfCell, type Cell } from "./cells.ts";
import { refusalOfNew } from "./refusals.ts";

// The stored rows of a bulk upsert. Those that state the same columns are judged together, as one
// update. Each has values of its own, and only those that change are sent.

const columnsOfCell = ({ values }: Cell) => Object.keys(values).sort().join();

/** An update for each set of columns that the cells state. */
export async function prepareUpdates(visit: Visit, cells: readonly Cell[]) {
  const updates = new Map<string, Write>();
  for (const cell of cells) {
    const columns = columnsOfCell(cell);
    if (!updates.has(columns))
      updates.set(columns, await prepareWrite(visit, { given: [], data: cell.values }));
  }
  return updates;
}

/** Judges the cells that differ from their stored rows. */
export async function judgeChanged(
  work: Write,
  updates: ReadonlyMap<string, Write>,
  cells: readonly Cell[],
  stored: readonly (Fields | null)[],
) {
  const { table, ledger } = work;
  const changing = cells.flatMap((cell, at) => {
    const before = stored[at];
    const change = before && changeOfCell(table, cell, before);
    return change ? { cell, change, columns: columnsOfCell(cell) } : [];
  });

  const named = new Map<Change, RowSet>();
  const judged = new Map<string, Verdict[]>();
  for (const [columns, update] of updates) {
    const changes = changing.filter((one) => one.columns === columns).map(({ change }) => change);
    const write = joining(update, work);
    const verdicts = changes.length ? await judge(write, changes) : [];
    for (const verdict of verdicts) {
      const name = namerOf(write, write.isHeld ? undefined : verdict);
      for (const change of verdict.changes) named.set(change, name([change]));
    }
    judged.set(columns, verdicts);
  }
  const changes = changing.map(({ change }) => change);
  const history = ledger && (await planRemembering(work, ledger, changes));

  return {
    changes,
    afterwards: afterwardsOf({}, [...judged.values()].flat(), history),
    /** In the cells' order. A row that a rival has changed since it was judged undoes them all. */
    async send(inside: Write): Promise<void> {
      const sent = changing.map(({ cell, change }) => ({
        cell,
        row: present(named.get(change)),
        values: dataOfCell(table, cell, change.before),
      }));
      if ((await sendCells(inside, sent)) < sent.length) throw new RowChanged();
      for (const [columns, verdicts] of judged)
        await confirm(joining(present(updates.get(columns)), inside), { verdicts });
      await history?.save(inside, changes.length);
    },
  };
}

async function sendCells(write: Write, updates: readonly (RowUpdate & { readonly cell: Cell })[]) {
  const { store, table, guard, isHeld } = write;
  try {
    return await store.updateEach(table, isHeld || guard, updates);
  } catch (error) {
    if (!(error instanceof RowFailure)) throw error;
    const { cause, at } = error;
    if (store.failureOf(cause)?.kind === "conflict") throw cause;
    throw await refusalOfNew(write, [present(updates[at]).cell.row], cause);
  }
}
