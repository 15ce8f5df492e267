import type { Table } from "./table/table.ts";
import type { WriteSummary } from "./writes.ts";

/** Why some work needs a transaction. */
export interface TransactionNeeds {
  readonly write: WriteSummary;
  /** Another table that the work writes. */
  readonly alsoWrites?: Table | undefined;
  /** Where the client can't hold a transaction, refuse the work with this in the error. If it is undefined, do the work outside one. */
  readonly reason: string | undefined;
  /** What the work reads must stay as it is until the end. The app's own transaction must have that level already. */
  readonly isSerializable?: boolean;
  /** A throw must undo the work, even if the app catches it inside its own transaction. */
  readonly needsUndo?: boolean;
}

export interface Transactions<Self> {
  /** Where this Store's statements go. Its `"own"` is a transaction or a savepoint that `transact` has opened. */
  readonly transaction: "none" | "own" | "app's" | "app's, with no savepoints";
  /** The same Store in a transaction that the app passed as `tx`. Throws if that is no client. */
  joining(tx: unknown): Promise<Self>;
  /** Throws if the Store is in the app's transaction, and such a write would not stay inside it. */
  checkJoined(write: WriteSummary): Promise<void>;
  /** Runs the work all or nothing, with a Store that is in the transaction. It does not try again. */
  transact<T>(needs: TransactionNeeds, work: (store: Self) => Promise<T>): Promise<T>;
}
