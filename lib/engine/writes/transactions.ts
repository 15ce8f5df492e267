import type { Table } from "../../store/table/table.ts";
import type { Visit } from "../visit.ts";
import type { Writing } from "./request.ts";

/** What must happen in the statement's transaction. */
export interface Afterwards {
  /** Why the write is refused where there are no transactions. Without a reason, it goes ahead. */
  readonly reason: string | undefined;
  /** Whether only the written row can tell if it is allowed. */
  readonly needsUndo: boolean;
  readonly writesHistory: boolean;
}

/** Does the work so that a throw undoes it, wherever the Store can. */
export function atomically<W extends Writing, T>(
  write: W,
  { reason, needsUndo, writesHistory }: Afterwards,
  work: (write: W) => Promise<T>,
): Promise<T> {
  const alsoWrites = writesHistory ? tableOfHistory(write) : undefined;
  const needs = { write: write.summary, alsoWrites, reason, needsUndo };
  return write.store.transact(needs, (store) => work({ ...write, store }));
}

/** Does the work in a Serializable transaction, where the rows and what their filter reads stay as they were read. */
export function held<W extends Writing, T>(
  write: W,
  reason: string,
  work: (write: W) => Promise<T>,
): Promise<T> {
  const needs = {
    write: write.summary,
    alsoWrites: tableOfHistory(write),
    reason,
    isSerializable: true,
  };
  return write.store.transact(needs, (store) => work({ ...write, store, isHeld: true }));
}

/** The same write, in the transaction of another. */
export function joining<W extends Writing>(write: W, { store, isHeld }: Writing): W {
  return { ...write, store, isHeld };
}

/** A conflict ends the app's own transaction, which only the app can run again. */
export function isConflictToRetry({ store }: Visit, error: unknown): boolean {
  return store.transaction === "none" && store.failureOf(error)?.kind === "conflict";
}

function tableOfHistory({ store, ledger }: Writing): Table | undefined {
  return ledger && store.table(ledger.model);
}
