import { WriteError } from "../../../resource/write-error.ts";
import { atomicityOf, leavesTransaction, type Probe } from "../../client/atomicity.ts";
import { isInTransaction, type Delegate, type Send } from "../../client/delegate.ts";
import { isWriteConflict } from "../../client/failures.ts";
import {
  inTurn,
  together,
  transaction,
  type TransactionOptions,
} from "../../client/transactions.ts";
import { anyColumn, noRow } from "../../table/where.ts";
import { dropsConditions, SERIALIZABLE } from "../../writes/races.ts";
import { retryingConflicts } from "../../writes/retry.ts";
import type { Entries } from "../history/entries.ts";
import type { Write } from "./write.ts";

export interface Statements<T> {
  readonly sends: readonly Send<T>[];
  /** One of their kind, which writes nothing. */
  readonly probe: Probe;
  /** Why they must be all or nothing, if they must. */
  readonly why: string | false;
  /** Runs after them in their transaction, which it undoes by throwing. */
  readonly finish?:
    | ((results: T[], model: Delegate, entries: Entries | undefined) => Promise<void>)
    | undefined;
  readonly options?: TransactionOptions;
}

/** Sends a write's statements, or refuses before the first if this client can't keep its promises. */
export async function commit<T>(
  { access, model, table, ledger }: Write,
  statements: Statements<T>,
): Promise<T[]> {
  const { sends, probe, finish } = statements;
  const isEmulated = dropsConditions(table);
  const why =
    statements.why ||
    (isEmulated && 'with relationMode = "prisma", a write takes several statements');
  const isInside = isInTransaction(model);
  if (!why && (isInside || sends.length < 2)) return inTurn(model, sends);

  const entries = finish && ledger && access.modelOf(ledger.entries.table.name);
  const atomicity = await atomicityOf(model, [probe]);
  const isHistoryHeld =
    !entries || (await atomicityOf(entries.model, [probeOf(entries)])) !== "none";
  if (why && (atomicity === "none" || !isHistoryHeld))
    throw leavesTransaction(model, why, "Write with Prisma");

  const options = { ...statements.options, ...(isEmulated && SERIALIZABLE) };
  if (!finish) return together(model, atomicity, sends, options);
  return transaction(
    model,
    async (tx, join) => {
      const results = await inTurn(tx, sends);
      await finish(results, tx, entries && { ...entries, model: join(entries.model) });
      return results;
    },
    options,
  );
}

function probeOf({ table }: Entries): Probe {
  return (model) => model.deleteMany({ where: noRow([anyColumn(table)]) });
}

/** Finds and writes again after a conflict. The caller's own transaction can't, and has lost to its rival. */
export async function unlessOutrun<T>(
  { model, table }: Write,
  attempt: () => Promise<T>,
): Promise<T> {
  if (!isInTransaction(model)) return retryingConflicts(attempt);
  return attempt().catch((error: unknown) => {
    throw isWriteConflict(error)
      ? Object.assign(new WriteError(table.name, "stale"), { cause: error })
      : error;
  });
}
