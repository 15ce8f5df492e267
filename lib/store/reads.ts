import type { Fields } from "../core/fields.ts";
import type { Order } from "../model/order-by.ts";
import type { Filter } from "./filter.ts";
import type { GroupQuery, Groups } from "./groups.ts";
import type { Term } from "./order.ts";
import type { Selection } from "./selection.ts";
import type { Column } from "./table/column.ts";
import type { Key } from "./table/keys.ts";
import type { Table, UniqueKey } from "./table/table.ts";

/** Some rows of one table, and what to read of each. */
export interface RowQuery {
  readonly table: Table;
  readonly where: Filter;
  readonly selection: Selection;
}

export interface FirstRowQuery extends RowQuery {
  /** Which row is the first. Without it, any may be. */
  readonly orderBy?: Readonly<Record<string, Order>> | undefined;
  /** A key that several of the rows may have. If there are several, throw an `AmbiguousKeyError`. */
  readonly soleBy?: UniqueKey | undefined;
}

export interface SortedQuery extends RowQuery {
  /** The order, which has no ties. The selection has all its columns. */
  readonly terms: readonly Term[];
  /** Those of the order's columns that tell one row from another. */
  readonly keyFields: readonly string[];
}

/** The columns of a to-one relation that come first in an order. Every row of the query has such a row, with a value in the first. */
export interface ParentTerms {
  readonly relation: string;
  readonly terms: readonly Term[];
  /** Unless it is undefined, only the rows whose first term is beyond this value. */
  readonly after: unknown;
}

/** Some rows by one unique key. A null stands for a key that no row can have. */
export interface RowKeys {
  readonly uniqueKey: UniqueKey;
  readonly keys: readonly (Key | null)[];
}

/** Values of some columns. Each key has one value for each column, and a null in it matches a null. */
export interface ColumnValues {
  readonly columns: readonly Column[];
  readonly keys: readonly Key[];
}

export interface StoreReads {
  /** The first of the rows, or null. */
  findFirst(query: FirstRowQuery): Promise<Fields | null>;
  /** Every row that has any of these values, in any order. The list may be of any length. */
  findAll(query: RowQuery, among: ColumnValues): Promise<Fields[]>;
  /**
   * For each key, its row or null. The database decides what is equal, and two keys that it holds
   * equal give the same object. Throws an `AmbiguousKeyError` if several rows have one key.
   */
  findByKeys(query: RowQuery, keys: RowKeys): Promise<(Fields | null)[]>;
  /** Up to `count` rows that follow these values of the order's columns, or the first ones. */
  findAfter(query: SortedQuery, from: Key | undefined, count: number): Promise<Fields[]>;
  /** The first `count` rows by a related row's columns, and then by the query's own. None of those holds microseconds. */
  findByParent(query: SortedQuery, order: ParentTerms, count: number): Promise<Fields[]>;
  count(table: Table, where: Filter): Promise<number>;
  /** It sends nothing until one of the result's methods is called. */
  group(query: GroupQuery): Groups;
  /** Called after keys have found nothing. A Store that can miss a stored key, as SQLite does a time in another format, throws here if it may have. */
  checkMiss?(where: Filter, keys: RowKeys): Promise<void>;
}
