import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { CreateRequest, Saved } from "../../finder/finder-types.ts";
import { WriteError } from "../../finder/write-error.ts";
import { readsOwnTable } from "../../store/conditions.ts";
import type { Visit } from "../visit.ts";
import { READS_OWN_TABLE } from "../writes/plan.ts";
import { RowChanged } from "../writes/refusals.ts";
import { prepareWrite, type Write } from "../writes/request.ts";
import { retrying } from "../writes/retry.ts";
import { atomically, held, isConflictToRetry, joining } from "../writes/transactions.ts";
import { writeOne } from "../writes/write.ts";
import { changeOfCell, dataOfCell, gridOf, storedRowsOf } from "./cells.ts";
import { judgeChanged, prepareUpdates } from "./changed-cells.ts";
import { createOne } from "./create.ts";
import { afterInserting, insert } from "./insert.ts";
import { judgeNew } from "./judge.ts";
import { readerOfNew, type NewRow } from "./new-rows.ts";
import { refusalOfNew } from "./refusals.ts";
import { prepareCreation } from "./request.ts";

/** A new row is judged as a create, and a stored one as an update. */
interface Sides {
  readonly toCreate: Visit;
  readonly toUpdate: Visit;
}

/** A taken key that the next read does not explain is a hidden row's, or is of another unique key. */
const MAX_UNEXPLAINED_TAKEN = 2;

/** Says which failures mean that a rival was first. `newCount` is how many rows the last try took for new. */
function lossesOf(visit: Visit, newCount: () => number) {
  const { store } = visit;
  const counts: number[] = [];
  return (error: unknown) => {
    if (error instanceof RowChanged || isConflictToRetry(visit, error)) return true;
    const { kind } = store.failureOf(error instanceof WriteError ? error.cause : error) ?? {};
    // With no new row, the key is another than the upsert's, and no rival has taken it.
    if (kind !== "taken" || !newCount()) return false;
    if (store.transaction === "app's, with no savepoints") return false;
    counts.push(newCount());
    return counts.filter((count) => count === newCount()).length < MAX_UNEXPLAINED_TAKEN;
  };
}

export async function upsertOne(sides: Sides, data: Fields, request: CreateRequest) {
  const { toCreate, toUpdate } = sides;
  const row = readerOfNew(toCreate, request)(data);
  const grid = await gridOf(toUpdate, [row]);
  const work = await prepareWrite(toUpdate, { given: [] });
  let newCount = 0;

  async function attempt(): Promise<Fields> {
    const [stored] = await storedRowsOf(work, grid);
    newCount = Number(!stored);
    if (!stored) return createOne(toCreate, data, { ...request, covered: grid.covered });
    const cell = present(grid.cells[0]);
    const changes = changeOfCell(work.table, cell, stored)
      ? dataOfCell(work.table, cell, stored)
      : {};
    const call = { given: [stored], data: changes };
    const updated = await writeOne(toUpdate, call).catch(async (error: unknown) => {
      const isMissed = error instanceof WriteError && error.reason === "not-found";
      throw isMissed && !(await storedRowsOf(work, grid))[0] ? new RowChanged() : error;
    });
    return present(updated);
  }
  try {
    return await retrying(
      attempt,
      lossesOf(work, () => newCount),
    );
  } catch (error) {
    throw await refusalOfNew(work, [row], error);
  }
}

export async function upsertMany(
  { toCreate, toUpdate }: Sides,
  data: readonly Fields[],
  request: CreateRequest,
): Promise<Saved> {
  if (!data.length) return { count: 0 };
  const newRows = data.map(readerOfNew(toCreate, request));
  const grid = await gridOf(toUpdate, newRows);
  const creation = await prepareCreation(toCreate, newRows, { covered: grid.covered });
  const updates = await prepareUpdates(toUpdate, grid.cells);
  const first = present([...updates.values()][0]);
  const work: Write = { ...first, summary: { ...first.summary, rowCount: data.length } };
  let missing: readonly NewRow[] = [];

  async function takeSteps(write: Write): Promise<Saved> {
    const stored = await storedRowsOf(write, grid);
    missing = grid.cells.flatMap(({ row }, at) => (stored[at] ? [] : row));
    const created = await judgeNew(joining(creation, write), missing);
    const changed = await judgeChanged(write, updates, grid.cells, stored);
    const { changes } = changed;
    const isSeveral = changes.length + Math.min(created.length, 1) > 1;
    const reason = changes.length > 0 && !write.isHeld && whyToHold(updates, isSeveral);
    if (reason) return held(write, reason, takeSteps);

    async function send(inside: Write): Promise<Saved> {
      // Inserts come first. A call that waits for a rival's row then holds none that the rival needs.
      const inserted = await insert(joining(creation, inside), created);
      await changed.send(inside);
      const keys = changes.flatMap(({ before, after }) => [before, after]);
      return {
        count: inserted.length + changes.length,
        keys: [...inserted.map((row) => row.stored), ...keys],
      };
    }
    if (!created.length && !changes.length) return { count: 0 };
    const steps = [afterInserting(creation, created), changed.afterwards];
    const afterwards = {
      reason: isSeveral
        ? `these ${data.length} rows take several statements`
        : steps.find((one) => one?.reason)?.reason,
      needsUndo: steps.some((one) => one?.needsUndo),
      writesHistory: steps.some((one) => one?.writesHistory),
    };
    return atomically(write, afterwards, send);
  }

  await work.store.checkJoined(work.summary);
  try {
    return await retrying(
      () => takeSteps(work),
      lossesOf(work, () => missing.length),
    );
  } catch (error) {
    const asGiven = missing.toSorted((a, b) => Number(a.index) - Number(b.index));
    throw await refusalOfNew(work, asGiven, error);
  }
}

function whyToHold(updates: ReadonlyMap<string, Write>, isSeveral: boolean): string | undefined {
  const writes = [...updates.values()];
  if (isSeveral && writes.some(({ table, guard }) => readsOwnTable(table, guard)))
    return READS_OWN_TABLE;
  return writes.find(({ reasonToHold }) => reasonToHold)?.reasonToHold;
}
