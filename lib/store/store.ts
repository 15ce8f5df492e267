import type { Fields } from "../core/fields.ts";
import type { ModelFacts } from "../model/facts.ts";
import type { StoreFailure } from "./failures.ts";
import type { Filter } from "./filter.ts";
import type { StoreReads } from "./reads.ts";
import type { Selection } from "./selection.ts";
import type { Column } from "./table/column.ts";
import type { Table } from "./table/table.ts";
import type { Transactions } from "./transactions.ts";
import type { StoreWrites } from "./writes.ts";

/**
 * All that the engine asks of a data layer, for one call of a finder. A Store is told what is
 * wanted, and chooses the statements. It knows no viewer, route or history.
 *
 * Values go in and come out as `toDatabase` in `table/column.ts` gives them. The data layer's own
 * errors are thrown as they are, and `failureOf` says what they mean.
 */
export interface Store extends Syntax, StoreReads, StoreWrites, Transactions<Store>, StoredRows {
  /** Any model, by its own name or by the one that it has on the client. */
  table(model: string): Table;
  /** What one of the data layer's errors means. Undefined for any other. */
  failureOf(this: void, error: unknown): StoreFailure | undefined;
}

/** What `findersOver` is given, to make `finders` for a data layer. */
export interface DataLayer extends StoredRows {
  /** The options of a finder that say how rows are read. They are passed on to `selectionOf`. */
  readonly selectionOptions: readonly string[];
  /** The Store of an app's client, for a finder of this model. Throws if it is no such client. */
  storeOf(client: unknown, model: string, options?: StoreOptions): Store;
  /** Whether the app's own queries throw errors that no extension has explained, so that a mutation must ask `failureOf`. */
  readonly explainsAppErrors?: boolean;
}

export interface StoreOptions {
  /** No read may go to a replica, which may have yet to learn what the write depends on. */
  readonly isForWrite?: boolean;
  /** What the model's generated identity knows of the schema, if the finder has one. */
  readonly facts?: ModelFacts | undefined;
}

export interface StoredRows {
  /**
   * A row whose values in these columns are the database's own. A client may let the app mask or
   * convert what a row shows. Give the same object if it has not.
   */
  asStored(this: void, columns: readonly Pick<Column, "field">[], row: Fields): Fields;
}

/** An app writes filters, selections and orders in its data layer's own way. Only a Store looks inside them. */
interface Syntax {
  /** Throws for anything that is no filter, or that holds an `undefined`, which could drop a condition. `label` says where it came from. */
  filterOf(table: Table, given: unknown, label: string): Filter;
  /** `given` holds some of the `selectionOptions`. With none, rows have all their columns. */
  selectionOf(table: Table, given: Fields): Selection;
  /** One of a finder's `sorts`, as columns that each have `"asc"`, `"desc"` or `{ sort, nulls }`. There are none for undefined. */
  orderOf(table: Table, given: unknown): [column: string, direction: unknown][];
  /** A write's data, as columns that each have a value or an operator such as `{ increment: 1 }`. */
  dataOf(table: Table, given: Fields): Fields;
  /** The way back: a filter as the app can pass it to a query of its own. */
  forApp(table: Table, filter: Filter): unknown;
}
