import type { Fields } from "../../core/fields.ts";
import { isSameValue } from "../../store/table/keys.ts";
import type { Written } from "../../store/writes.ts";
import { findAmong } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { changeOf } from "./changes.ts";
import { confirm, startAgainIfShort } from "./confirm.ts";
import { planWrite, type WritePlan } from "./plan.ts";
import { asRefusal, refusalOfRow, RowChanged } from "./refusals.ts";
import { prepareWrite, rowsOfWrite, type Write, type WriteCall } from "./request.ts";
import { retrying } from "./retry.ts";
import { atomically, held, isConflictToRetry } from "./transactions.ts";

/** Every write of a resource, of one row or many, takes these four steps. */
async function takeSteps(write: Write): Promise<Written> {
  // 1. Judge the proposed rows, against the database as it is before the write.
  const plan = await planWrite(write);
  if (plan.reasonToHold !== undefined) return held(write, plan.reasonToHold, takeSteps);

  const sendAndFinish = async (write: Write): Promise<Written> => {
    // 2. Send the guarded statement. Its filter is the key and every condition, and its count is the truth.
    // 3. Where a statement can't carry that filter, `held` has a transaction hold the rows in its place.
    const written = await sendPlanned(write, plan);
    startAgainIfShort(write, plan, written.count);
    if (!written.count) return written;

    // 4. Read the rows back, and store their history, in the same transaction.
    await confirm(write, plan);
    await plan.history?.save(write, written.count);
    return written;
  };
  return plan.afterwards ? atomically(write, plan.afterwards, sendAndFinish) : sendAndFinish(write);
}

function sendPlanned(
  { store, data, values, shape }: Write,
  { guarded, newKeys, found }: WritePlan,
): Promise<Written> {
  if (!data) return store.delete(guarded);
  const returning = shape && {
    selection: shape.selection,
    key: newKeys,
    before: found[0]?.selected,
  };
  return store.update({ ...guarded, values, returning });
}

/** Takes the steps, and again after a conflict. `conclude` says what their result means. */
async function writeWithRetries<T>(
  write: Write,
  conclude: (written: Written) => Promise<T>,
): Promise<T> {
  await write.store.checkJoined(write.summary);
  const isLostToRival = (error: unknown) =>
    error instanceof RowChanged || isConflictToRetry(write, error);
  try {
    return await retrying(async () => conclude(await takeSteps(write)), isLostToRival);
  } catch (error) {
    throw asRefusal(write, error);
  }
}

/** Writes those of the rows that meet the guard, and counts them. */
export async function writeMany(visit: Visit, call: WriteCall): Promise<{ count: number }> {
  const write = await prepareWrite(visit, call);
  if (isEmptyUpdate(write)) return { count: (await rowsOfWrite(write, write.guard)).length };
  return writeWithRetries(write, async ({ count }) => ({ count }));
}

/** For each row, whether the write's own filter would reach it. */
export async function canEach(visit: Visit, given: readonly Fields[]): Promise<boolean[]> {
  const write = await prepareWrite(visit, { given });
  return (await findAmong(write, write.keys, write.allowed)).map(Boolean);
}

/** Writes the row, or says why not. An update gives it back. */
export async function writeOne(visit: Visit, call: WriteCall): Promise<Fields | undefined> {
  const write = await prepareWrite(visit, call, { givesRow: call.data !== undefined });
  const { table, shape, data, values } = write;
  const shown = async (row: Fields) => (await shape?.shown([row]))?.[0];
  const missed: Fields[] = [];

  async function conclude({ count, rows }: Written): Promise<Fields | undefined> {
    if (count) return rows?.[0] && shown(rows[0]);
    const [found] = await rowsOfWrite(write, write.guard, shape?.selection);
    // A driver for MySQL may count only the rows that change.
    if (found && data && !changeOf(table, found.stored, values).changed.length)
      return shown(found.selected);
    // A row that is missed again and again as it is shows an old snapshot, or a policy of the database.
    const isStuck = missed.filter((stored) => isSameValue(stored, found?.stored)).length > 1;
    if (!found || isStuck) throw await refusalOfRow(write);
    missed.push(found.stored);
    throw new RowChanged();
  }
  return isEmptyUpdate(write) ? conclude({ count: 0 }) : writeWithRetries(write, conclude);
}

/** Databases count such a statement differently, so none is sent. */
function isEmptyUpdate({ data, values }: Write): boolean {
  return data !== undefined && !Object.keys(values).length;
}
