import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { retrying } from "../../engine/writes/retry.ts";
import { isSameValue } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { staysInTransaction } from "../client/atomicity.ts";
import { isInTransaction, type Delegate, type Send } from "../client/delegate.ts";
import {
  requireSerializable,
  requireSerializableBatch,
  SERIALIZABLE,
} from "../client/isolation.ts";
import { together } from "../client/transactions.ts";
import { isWriteConflict } from "../private/failures.ts";
import { needingSerializable, outsideBatch } from "../private/promises.ts";
import { asStored } from "../private/result-proxy.ts";
import { notFound } from "../reads/find.ts";
import type { KeyCall } from "../table/call.ts";
import { selectOf } from "../table/selection.ts";
import { anyColumn, narrowed, nothing } from "../table/where.ts";

// Of two writes that race on one condition, one must lose. Prisma sometimes tests the condition by a
// read of its own, and then tells both that they won.

export const TESTED_APART = "here Prisma tests a write's condition by a read of its own";

/** With `relationMode = "prisma"`, every write reads the rows first, and then writes them by id. */
export function dropsConditions({ schema }: Table): boolean {
  return Boolean(schema.emulatesRelations) && !["sqlite", "mongodb"].includes(schema.provider);
}

/** One statement, sent again if it loses to a rival. Only the app can run its own transaction again. */
export function retried<T>(model: Delegate, send: Send<T>): Promise<T> {
  const once = () => send(model);
  return isInTransaction(model)
    ? once()
    : outsideBatch(() => retrying(once, isWriteConflict), once);
}

/** The same at the level where its read holds. The app's interactive transaction must have that level. */
export function serialised<T>(model: Delegate, { schema }: Table, send: Send<T>): Promise<T> {
  const attempt = async () => present((await together(model, "batch", [send], SERIALIZABLE))[0]);
  const query = outsideBatch(
    async () => {
      if (!isInTransaction(model)) return retrying(attempt, isWriteConflict);
      await requireSerializable(model, schema, TESTED_APART);
      return send(model);
    },
    (batch) => {
      requireSerializableBatch(model, batch, TESTED_APART);
      return send(model);
    },
  );
  return needingSerializable(query);
}

export type WriteOfOne = (model: Delegate, where: Fields) => Promise<Fields>;

/** Prisma's `update` or `delete`, such that the loser of a race gets its P2025. */
export function withOneWinner(call: KeyCall, key: Fields, where: Fields, write: WriteOfOne) {
  const { model } = call;
  const { table } = call.uniqueKey;
  const send = (through: Delegate) => write(through, where);
  if (dropsConditions(table)) return serialised(model, table, send);
  if (table.schema.provider !== "mysql") return retried(model, send);
  if (!isInTransaction(model)) return serialised(model, table, send);
  return outsideBatch(
    () => checkedAfter(call, key, where, write),
    () => send(model),
  );
}

/** On MySQL a loser's snapshot shows the row as it was. Only a count tells that from a write of the same values. */
async function checkedAfter(call: KeyCall, key: Fields, where: Fields, write: WriteOfOne) {
  const { model, uniqueKey, args } = call;
  const { table, columns } = uniqueKey;
  const fields = Object.keys(table.columns);
  const own = narrowed(model, args.where, key);
  const read = () => model.findFirst({ where: own, select: selectOf(fields) });

  const before = await read();
  const result = await write(model, where);
  const after = await read();
  if (!before || !after || fields.some((one) => !isSameValue(before[one], after[one])))
    return result;

  const { field } = anyColumn(table);
  const data = { [field]: asStored([{ field }], after)[field] };
  if ((await model.updateMany({ where: own, data })).count) return result;
  // An extension may have made the write outside this transaction.
  const none = nothing(columns);
  const probe = (probed: Delegate) =>
    write(probed, { ...where, AND: [none], OR: [none] }).catch(() => null);
  return (await staysInTransaction(model, [probe])) ? notFound(call) : result;
}
