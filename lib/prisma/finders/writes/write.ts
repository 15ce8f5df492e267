import { isPlainObject, mapValues, pickFields, type Fields } from "../../../core/fields.ts";
import { isInTransaction } from "../../client/delegate.ts";
import { isWriteConflict } from "../../client/failures.ts";
import { isSameValue } from "../../table/keys.ts";
import { retrying } from "../../writes/retry.ts";
import { changeOf, isOperator } from "../changes.ts";
import type { Rows } from "../rows.ts";
import { confirm, startAgainIfShort } from "./confirm.ts";
import { planWrite } from "./plan.ts";
import { asRefusal, refusalOfRow, RowChanged } from "./refusals.ts";
import {
  findAmong,
  findRows,
  prepareWrite,
  type Found,
  type Write,
  type WriteCall,
} from "./request.ts";
import { send, type Sent } from "./send.ts";
import { atomically, checkCallersTransaction, held, modelOf } from "./transactions.ts";

/** Every write of a resource, of one row or many, takes these four steps. */
async function takeSteps(write: Write): Promise<Sent> {
  // 1. Judge the proposed rows, against the database as it is before the write.
  const plan = await planWrite(write);
  if (plan.reasonToHold !== undefined) return held(write, plan.reasonToHold, takeSteps);

  const sendAndFinish = async (write: Write): Promise<Sent> => {
    // 2. Send the guarded statement. Its filter is the key and every condition, and its count is the truth.
    // 3. Where a statement can't carry that filter, `held` has a transaction hold the rows in its place.
    const { count, row } = await send(write, plan.filters, plan.newKeys);
    startAgainIfShort(write, plan, count);
    if (!count) return { count };

    // 4. Read the rows back, and store their history, in the same transaction.
    await confirm(write, plan);
    await plan.history?.store(write.access, count);
    return { count, row: row ?? asWritten(write, plan.found[0]) };
  };
  return plan.afterwards ? atomically(write, plan.afterwards, sendAndFinish) : sendAndFinish(write);
}

/** Takes the steps, and again after a conflict. `conclude` says what their result means. */
async function run<T>(write: Write, conclude: (sent: Sent) => Promise<T>): Promise<T> {
  await checkCallersTransaction(write);
  // A conflict ends the app's own transaction, which only the app can run again.
  const isLostToRival = (error: unknown) =>
    error instanceof RowChanged || (isWriteConflict(error) && !isInTransaction(modelOf(write)));
  try {
    return await retrying(async () => conclude(await takeSteps(write)), isLostToRival);
  } catch (error) {
    throw asRefusal(write, error);
  }
}

/** Writes those of the rows that meet the guard, and counts them. */
export async function writeMany(rows: Rows, call: WriteCall): Promise<{ count: number }> {
  const write = await prepareWrite(rows, call);
  if (isEmptyUpdate(write)) return { count: (await findRows(write, write.guard)).length };
  return run(write, async ({ count }) => ({ count }));
}

/** For each row, whether the write's own filter would reach it. */
export async function canEach(rows: Rows, given: readonly Fields[]): Promise<boolean[]> {
  const write = await prepareWrite(rows, { given });
  return (await findAmong(write, write.keys, write.allowed)).map(Boolean);
}

/** Writes the row, or says why not. An update gives it back. */
export async function writeOne(rows: Rows, call: WriteCall): Promise<Fields | undefined> {
  const write = await prepareWrite(rows, call, { givesRow: call.data !== undefined });
  const { table, shape, data, values } = write;
  const shown = async (row: Fields) => (await shape?.shown([row]))?.[0];
  const missed: Fields[] = [];

  async function conclude({ count, row }: Sent): Promise<Fields | undefined> {
    if (count) return row ? shown(row) : undefined;
    const [found] = await findRows(write, write.guard, shape?.args);
    // A driver for MySQL may count only the rows that change.
    if (found && data && !changeOf(table, found.stored, values).changed.length)
      return shown(found.selected);
    // A row that is missed again and again as it is shows an old snapshot, or a policy of the database.
    const isStuck = missed.filter((stored) => isSameValue(stored, found?.stored)).length > 1;
    if (!found || isStuck) throw await refusalOfRow(write);
    missed.push(found.stored);
    throw new RowChanged();
  }
  return isEmptyUpdate(write) ? conclude({ count: 0 }) : run(write, conclude);
}

/** Databases count such a statement differently, so none is sent. */
function isEmptyUpdate({ data, values }: Write): boolean {
  return data !== undefined && !Object.keys(values).length;
}

/** For a row that an extension hides once it is written. */
function asWritten({ table, values, shape }: Write, found: Found | undefined): Fields | undefined {
  if (!shape || !found) return undefined;
  const { selected } = found;
  const plain = Object.keys(values).filter(
    (field) => field in selected && !isOperator(table, field, values[field]),
  );
  const isNull = (value: unknown) => /^Prisma\.(Db|Json)Null$/.test(String(value));
  const asRead = (value: unknown) =>
    typeof value === "object" && !isPlainObject(value) && isNull(value) ? null : value;
  return { ...selected, ...mapValues(pickFields(values, plain), asRead) };
}
