import { atomicityOf, leavesTransaction, staysInTransaction } from "../../client/atomicity.ts";
import { isInTransaction, lacksSavepoints, type Delegate } from "../../client/delegate.ts";
import { requireSerializable, SERIALIZABLE } from "../../client/isolation.ts";
import { transaction, type TransactionOptions } from "../../client/transactions.ts";
import { countValues } from "../../table/limits.ts";
import { anyColumn, copiesOfFilter, noRow } from "../../table/where.ts";
import { timeFor } from "../../writes/many.ts";
import { dropsConditions } from "../../writes/races.ts";
import { branchOf, reaches, testsIn } from "../condition.ts";
import type { Work, Write } from "./request.ts";

const WRITE_WITH_PRISMA = "Make this write with Prisma";

export function modelOf({ access, table }: Work): Delegate {
  return access.writable(table.name).model;
}

/** Why this database can't carry the whole filter in a statement, if it can't. */
export function reasonToHold(write: Write): string | undefined {
  const { table, guard, demands } = write;
  if (dropsConditions(table))
    return 'with relationMode = "prisma", Prisma drops the filter from a write';
  if (table.schema.provider === "mysql" && readsOwnTable(write))
    return "MySQL can't write a table that the write's own filter reads";
  const copies = copiesOfFilter(modelOf(write)) * (demands.length ? 2 : 1);
  const isTooLong = countValues(branchOf(table, guard)) * copies > table.maxParameters * 0.8;
  return isTooLong ? "the rule is too long for the write's statement" : undefined;
}

/** Whether the guard could answer otherwise once some of the rows are written. */
export function readsOwnTable({ table, guard }: Write): boolean {
  return testsIn(guard).some((test) => reaches(table, test));
}

/** Refuses the app's own transaction if an extension would move the write out of it. */
export async function checkCallersTransaction(write: Work): Promise<void> {
  const model = modelOf(write);
  if (isInTransaction(model) && !(await staysInTransaction(model, [write.probe])))
    throw leavesTransaction(model, "this write was given `tx`", "Leave `tx` out");
}

/** Does the work in a Serializable transaction, where the rows and what their filter reads stay as they were read. */
export async function held<W extends Work, T>(
  write: W,
  reason: string,
  work: (write: W) => Promise<T>,
) {
  const model = modelOf(write);
  if (isInTransaction(model)) {
    await requireSerializable(model, write.table.schema, reason);
    return work({ ...write, isHeld: true });
  }
  if (!(await canTransact(write, Boolean(write.ledger))))
    throw leavesTransaction(model, reason, WRITE_WITH_PRISMA);
  return inOwnTransaction({ ...write, isHeld: true }, work, SERIALIZABLE);
}

/** What must happen in the statement's transaction. */
export interface Afterwards {
  /** Why the write is refused where there are no transactions. Without a reason, it goes ahead. */
  readonly reason: string | undefined;
  /** Whether only the written row can tell if it is allowed. */
  readonly needsUndo: boolean;
  readonly writesHistory: boolean;
}

/** Does the work so that a throw undoes it, wherever the client can. */
export async function atomically<W extends Work, T>(
  write: W,
  { reason, needsUndo, writesHistory }: Afterwards,
  work: (write: W) => Promise<T>,
): Promise<T> {
  const model = modelOf(write);
  if (write.isInOwnTransaction) return work(write);
  if (lacksSavepoints(model)) {
    if (!needsUndo) return work(write);
    throw new Error(
      `${model.$name}: ${reason}, and this Prisma can't undo one write inside your transaction. Nothing was written. Make it without \`tx\`, or pass \`mayLeave\`.`,
    );
  }
  if (await canTransact(write, writesHistory)) return inOwnTransaction(write, work);
  if (reason) throw leavesTransaction(model, reason, WRITE_WITH_PRISMA);
  return work(write);
}

async function canTransact(write: Work, withHistory: boolean): Promise<boolean> {
  const { access, ledger } = write;
  if ((await atomicityOf(modelOf(write), [write.probe])) === "none") return false;
  if (!ledger || !withHistory) return true;
  const { model, table } = access.writable(ledger.model);
  const probe = (probed: Delegate) => probed.deleteMany({ where: noRow([anyColumn(table)]) });
  return (await atomicityOf(model, [probe])) !== "none";
}

function inOwnTransaction<W extends Work, T>(
  write: W,
  work: (write: W) => Promise<T>,
  options?: TransactionOptions,
): Promise<T> {
  const { access, rowCount } = write;
  const model = modelOf(write);
  return transaction(
    model,
    (_, join) =>
      work({
        ...write,
        // A savepoint needs no joining, since the models are in its transaction already.
        access: isInTransaction(model) ? access : { ...access, ...access.modelsIn(join) },
        isInOwnTransaction: true,
      }),
    { ...(rowCount > 1 && timeFor({ length: rowCount })), ...options },
  );
}
