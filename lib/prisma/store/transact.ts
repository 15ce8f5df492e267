import { describe } from "../../core/errors.ts";
import type { Store } from "../../store/store.ts";
import type { TransactionNeeds } from "../../store/transactions.ts";
import type { WriteSummary } from "../../store/writes.ts";
import { atomicityOf, leavesTransaction, staysInTransaction } from "../client/atomicity.ts";
import { isInTransaction, lacksSavepoints, type Send } from "../client/delegate.ts";
import { requireSerializable, SERIALIZABLE } from "../client/isolation.ts";
import { timeFor, transaction } from "../client/transactions.ts";
import { isPrismaClient, joinTo, type Join } from "../private/handles.ts";
import { anyColumn, noRow } from "../table/where.ts";
import type { Delegates } from "./delegates.ts";

const WRITE_WITH_PRISMA = "Make this write with Prisma";

export function transactionOf({ any, isInOwnTransaction }: Delegates): Store["transaction"] {
  if (isInOwnTransaction) return "own";
  if (!isInTransaction(any)) return "none";
  return lacksSavepoints(any) ? "app's, with no savepoints" : "app's";
}

export async function inAppTransaction(models: Delegates, tx: unknown): Promise<Delegates> {
  if (!isPrismaClient(tx))
    throw new TypeError(
      `finders: \`tx\` is ${describe(tx)}. Pass the client that $transaction(async (tx) => …) gave.`,
    );
  const join = await joinTo(tx);
  return join ? models.joined(join) : models;
}

/** A statement of a write's kind that reaches no row. It shows what the extensions do with the real one. */
export function probeOf({ table, kind, rowCount, data }: WriteSummary): Send {
  const where = noRow([anyColumn(table)]);
  if (kind === "update") return (model) => model.updateMany({ where, data });
  if (kind === "delete") return (model) => model.deleteMany({ where });
  // No `create` reaches no row, so a read stands in for it.
  return (model) => (rowCount === 1 ? model.findFirst({ where }) : model.createMany({ data: [] }));
}

export async function checkJoined(models: Delegates, write: WriteSummary): Promise<void> {
  const model = models.forWrite(write.table);
  if (isInTransaction(model) && !(await staysInTransaction(model, [probeOf(write)])))
    throw leavesTransaction(model, "this write was given `tx`", "Leave `tx` out");
}

export async function transact<T>(
  models: Delegates,
  needs: TransactionNeeds,
  work: (inside: Delegates) => Promise<T>,
): Promise<T> {
  const { write, reason, isSerializable, needsUndo } = needs;
  const model = models.forWrite(write.table);
  if (isSerializable && isInTransaction(model)) {
    await requireSerializable(model, write.table.schema, String(reason));
    return work(models);
  }
  if (models.isInOwnTransaction) return work(models);
  if (lacksSavepoints(model)) {
    if (!needsUndo) return work(models);
    throw new Error(
      `${model.$name}: ${reason}, and this Prisma can't undo one write inside your transaction. Nothing was written. Make it without \`tx\`, or pass \`mayLeave\`.`,
    );
  }
  if (!(await canTransact(models, needs))) {
    if (reason) throw leavesTransaction(model, reason, WRITE_WITH_PRISMA);
    return work(models);
  }

  // A savepoint needs no joining, since the models are in its transaction already.
  const inside = (join: Join) => (isInTransaction(model) ? models : models.joined(join));
  return transaction(model, (_, join) => work({ ...inside(join), isInOwnTransaction: true }), {
    ...(write.rowCount > 1 && timeFor(write.rowCount)),
    ...(isSerializable && SERIALIZABLE),
  });
}

async function canTransact(models: Delegates, { write, alsoWrites }: TransactionNeeds) {
  const staysInside = async (one: WriteSummary) =>
    (await atomicityOf(models.forWrite(one.table), [probeOf(one)])) !== "none";
  if (!(await staysInside(write))) return false;
  return !alsoWrites || staysInside({ table: alsoWrites, kind: "delete", rowCount: 1 });
}
