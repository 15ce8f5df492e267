import { present } from "../../../core/errors.ts";
import { pickFields, type Fields } from "../../../core/fields.ts";
import type { CreateRequest, Saved } from "../../../finder/finder-types.ts";
import { isInTransaction } from "../../client/delegate.ts";
import { isWriteConflict } from "../../client/failures.ts";
import { retrying } from "../../writes/retry.ts";
import type { Rows } from "../rows.ts";
import { atomically, checkCallersTransaction, modelOf } from "../writes/transactions.ts";
import { afterInserting, insert, type Inserted } from "./insert.ts";
import { judgeNew } from "./judge.ts";
import { readerOfNew, type NewRow } from "./new-rows.ts";
import { refusalOfNew } from "./refusals.ts";
import { prepareCreation, type CreateCall, type Creation } from "./request.ts";

/** In the app's own transaction, a savepoint keeps a refusal from ending it. */
const SAVEPOINT = { reason: undefined, needsUndo: false, writesHistory: false };

/** The steps of every write: judge the proposed rows, send them, and finish in the same transaction. */
async function create(creation: Creation, newRows: readonly NewRow[]): Promise<Inserted[]> {
  await checkCallersTransaction(creation);
  const isCallers = isInTransaction(modelOf(creation));

  async function attempt() {
    const judged = await judgeNew(creation, newRows);
    const afterwards = afterInserting(creation, judged) ?? (isCallers && SAVEPOINT);
    const send = (inside: Creation) => insert(inside, judged);
    return afterwards ? atomically(creation, afterwards, send) : send(creation);
  }
  try {
    return await retrying(attempt, (error) => isWriteConflict(error) && !isCallers);
  } catch (error) {
    throw await refusalOfNew(creation, newRows, error);
  }
}

/** Gives the row as `find` would, or only its key if its maker may not see it. */
export async function createOne(rows: Rows, data: Fields, request: CreateCall): Promise<Fields> {
  const newRows = [readerOfNew(rows, request)(data)];
  const creation = await prepareCreation(rows, newRows, request);
  const shape = request.mayLeave ? undefined : await rows.selectionOfOne();
  const { stored, selected } = present(
    (await create({ ...creation, ...(shape && { shape }) }, newRows))[0],
  );
  if (shape) return present((await shape.shown([present(selected)]))[0]);
  return pickFields({ ...newRows[0]?.proposed, ...stored }, creation.keyFields);
}

export async function createMany(
  rows: Rows,
  data: readonly Fields[],
  request: CreateRequest,
): Promise<Saved> {
  const newRows = data.map(readerOfNew(rows, request));
  const inserted = await create(await prepareCreation(rows, newRows, request), newRows);
  return { count: inserted.length, keys: inserted.map(({ stored }) => stored) };
}
