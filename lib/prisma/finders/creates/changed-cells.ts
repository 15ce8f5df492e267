import { present } from "../../../core/errors.ts";
import type { Fields } from "../../../core/fields.ts";
import { isWriteConflict } from "../../client/failures.ts";
import type { Change } from "../changes.ts";
import { planRemembering } from "../history/plans.ts";
import type { Rows } from "../rows.ts";
import { confirm } from "../writes/confirm.ts";
import { judge, type Verdict } from "../writes/judge.ts";
import { afterwardsOf } from "../writes/plan.ts";
import { RowChanged } from "../writes/refusals.ts";
import { prepareWrite, type Work, type Write } from "../writes/request.ts";
import { filterOfEach } from "../writes/statements.ts";
import { modelOf } from "../writes/transactions.ts";
import { changeOfCell, dataOf, type Cell } from "./cells.ts";
import { refusalOfNew } from "./refusals.ts";

// The stored rows of a bulk upsert. Those that state the same columns are judged together, as one
// update. Each has values of its own, so each that changes takes one guarded statement.

const columnsOfCell = ({ values }: Cell) => Object.keys(values).sort().join();

/** An update for each set of columns that the cells state. */
export async function prepareUpdates(rows: Rows, cells: readonly Cell[]) {
  const updates = new Map<string, Write>();
  for (const cell of cells) {
    const columns = columnsOfCell(cell);
    if (!updates.has(columns))
      updates.set(columns, await prepareWrite(rows, { given: [], data: cell.values }));
  }
  return updates;
}

/** Judges the cells that differ from their stored rows. */
export async function judgeChanged(
  work: Work,
  updates: ReadonlyMap<string, Write>,
  cells: readonly Cell[],
  stored: readonly (Fields | null)[],
) {
  const { access, table, ledger } = work;
  const changing = cells.flatMap((cell, at) => {
    const before = stored[at];
    const change = before && changeOfCell(table, cell, before);
    return change ? { cell, change, columns: columnsOfCell(cell) } : [];
  });

  const filters = new Map<Change, Fields | undefined>();
  const judged = new Map<string, Verdict[]>();
  for (const [columns, update] of updates) {
    const changes = changing.filter((one) => one.columns === columns).map(({ change }) => change);
    const write = joining(update, work);
    const verdicts = changes.length ? await judge(write, changes) : [];
    for (const verdict of verdicts) {
      const filterOf = filterOfEach(write, verdict);
      for (const change of verdict.changes) filters.set(change, filterOf(change));
    }
    judged.set(columns, verdicts);
  }
  const changes = changing.map(({ change }) => change);
  const history = ledger && (await planRemembering(access, ledger, changes));

  return {
    changes,
    afterwards: afterwardsOf({}, [...judged.values()].flat(), history),
    /** In the cells' order. A row that a rival has changed since it was judged undoes them all. */
    async send(inside: Work): Promise<void> {
      for (const { cell, change } of changing) {
        const where = filters.get(change);
        const sent = where && (await sendCell(inside, cell, change, where));
        if (!sent?.count) throw new RowChanged();
      }
      for (const [columns, verdicts] of judged)
        await confirm(joining(present(updates.get(columns)), inside), { verdicts });
      await history?.store(inside.access, changes.length);
    },
  };
}

async function sendCell(work: Work, cell: Cell, { before }: Change, where: Fields) {
  try {
    return await modelOf(work).updateMany({ where, data: dataOf(work.table, cell, before) });
  } catch (error) {
    throw isWriteConflict(error) ? error : await refusalOfNew(work, [cell.row], error);
  }
}

/** The same write, in the transaction of another. */
export function joining<W extends Work>(work: W, { access, isInOwnTransaction, isHeld }: Work): W {
  return { ...work, access, isInOwnTransaction, isHeld };
}
