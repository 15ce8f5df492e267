import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { staysInTransaction } from "../client/atomicity.ts";
import { isInTransaction, type Delegate, type Send } from "../client/delegate.ts";
import { outsideBatch } from "../client/promises.ts";
import { together } from "../client/transactions.ts";
import { notFound } from "../reads/find.ts";
import type { Call } from "../table/call.ts";
import { isSameValue } from "../table/keys.ts";
import { selectionOf } from "../table/selection.ts";
import { asStored } from "../table/stored-key.ts";
import type { Table } from "../table/table.ts";
import { anyColumn, narrowed, nothing } from "../table/where.ts";
import { retryingConflicts } from "./retry.ts";

// Of two writes that race on one condition, one must lose. Prisma sometimes tests the condition by a
// read of its own, and then tells both that they won.

export const SERIALIZABLE = { isolationLevel: "Serializable" } as const;

/** With `relationMode = "prisma"`, every write reads the rows first, and then writes them by id. */
export function dropsConditions({ schema }: Table): boolean {
  return Boolean(schema.emulatesRelations) && !["sqlite", "mongodb"].includes(schema.provider);
}

/** One statement at the level where its read holds. A caller's transaction has a level of its own. */
export function serialised<T>(model: Delegate, send: Send<T>): Promise<T> {
  if (isInTransaction(model)) return send(model);
  const attempt = async () => present((await together(model, "batch", [send], SERIALIZABLE))[0]);
  return outsideBatch(
    () => retryingConflicts(attempt),
    () => send(model),
  );
}

export type WriteOfOne = (model: Delegate, where: Fields) => Promise<Fields>;

/** Prisma's `update` or `delete`, such that the loser of a race gets its P2025. */
export function withOneWinner(call: Call, key: Fields, where: Fields, write: WriteOfOne) {
  const { model, uniqueKey } = call;
  const isMysql = uniqueKey.table.schema.provider === "mysql";
  if (isMysql && isInTransaction(model))
    return outsideBatch(
      () => checkedAfter(call, key, where, write),
      () => write(model, where),
    );
  return isMysql || dropsConditions(uniqueKey.table)
    ? serialised(model, (joined) => write(joined, where))
    : write(model, where);
}

/** On MySQL a loser's snapshot shows the row as it was. Only a count tells that from a write of the same values. */
async function checkedAfter(call: Call, key: Fields, where: Fields, write: WriteOfOne) {
  const { model, uniqueKey, args } = call;
  const { table, columns } = uniqueKey;
  const fields = Object.keys(table.columns);
  const own = narrowed(model, args.where, key);
  const read = () => model.findFirst({ where: own, select: selectionOf(fields) });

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
