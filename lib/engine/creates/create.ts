import { present } from "../../core/errors.ts";
import { pickFields, type Fields } from "../../core/fields.ts";
import type { CreateRequest, Saved } from "../../finder/finder-types.ts";
import { rowShapeOf } from "../rows/shape.ts";
import type { Visit } from "../visit.ts";
import { retrying } from "../writes/retry.ts";
import { atomically, isConflictToRetry } from "../writes/transactions.ts";
import { afterInserting, insert, type Inserted } from "./insert.ts";
import { judgeNew } from "./judge.ts";
import { readerOfNew, type NewRow } from "./new-rows.ts";
import { refusalOfNew } from "./refusals.ts";
import { prepareCreation, type CreateCall, type Creation } from "./request.ts";

/** In the app's own transaction, a savepoint keeps a refusal from ending it. */
const SAVEPOINT = { reason: undefined, needsUndo: false, writesHistory: false };

/** The steps of every write: judge the proposed rows, send them, and finish in the same transaction. */
async function createRows(creation: Creation, newRows: readonly NewRow[]): Promise<Inserted[]> {
  const { store, summary } = creation;
  await store.checkJoined(summary);
  const isCallers = store.transaction !== "none";

  async function attempt() {
    const judged = await judgeNew(creation, newRows);
    const afterwards = afterInserting(creation, judged) ?? (isCallers && SAVEPOINT);
    const send = (inside: Creation) => insert(inside, judged);
    return afterwards ? atomically(creation, afterwards, send) : send(creation);
  }
  try {
    return await retrying(attempt, (error) => isConflictToRetry(creation, error));
  } catch (error) {
    throw await refusalOfNew(creation, newRows, error);
  }
}

/** Gives the row as `find` would, or only its key if its maker may not see it. */
export async function createOne(visit: Visit, data: Fields, request: CreateCall): Promise<Fields> {
  const newRows = [readerOfNew(visit, request)(data)];
  const creation = await prepareCreation(visit, newRows, request);
  const shape = request.mayLeave ? undefined : await rowShapeOf(visit);
  const { stored, selected } = present(
    (await createRows({ ...creation, ...(shape && { shape }) }, newRows))[0],
  );
  if (shape) return present((await shape.shown([present(selected)]))[0]);
  return pickFields({ ...newRows[0]?.proposed, ...stored }, visit.target.identity.fields);
}

export async function createMany(
  visit: Visit,
  data: readonly Fields[],
  request: CreateRequest,
): Promise<Saved> {
  const newRows = data.map(readerOfNew(visit, request));
  const inserted = await createRows(await prepareCreation(visit, newRows, request), newRows);
  return { count: inserted.length, keys: inserted.map(({ stored }) => stored) };
}
