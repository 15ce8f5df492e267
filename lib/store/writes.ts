import type { Fields } from "../core/fields.ts";
import type { ColumnTest, Condition, Equality, Filter } from "./filter.ts";
import type { ColumnValues, RowKeys } from "./reads.ts";
import type { Selection } from "./selection.ts";
import type { Column } from "./table/column.ts";
import type { Table } from "./table/table.ts";

/** What kind of write is coming, for a Store that must prepare for it. */
export interface WriteSummary {
  readonly table: Table;
  readonly kind: "insert" | "update" | "delete";
  readonly rowCount: number;
  /** What an update sets, as the app gave it. */
  readonly data?: Fields | undefined;
}

/** Rows by their keys. */
export interface RowSet extends ColumnValues {
  /** Columns that were read before the write, and must not have changed since. Their values follow each key's own. */
  readonly pinned: readonly Column[];
  /** What these rows must meet besides the write's guard. */
  readonly where: Filter;
}

/** An update or a delete. It reaches the rows that are in one of the sets and meet the guard, as it writes them. */
export interface GuardedWrite extends WriteSummary {
  readonly guard: Filter;
  readonly rows: readonly RowSet[];
  /** It need not be all or nothing. Any other write must be, or be refused. */
  readonly isPiecewise?: boolean;
}

export interface Update extends GuardedWrite {
  /** The same as `data`, once the table's attribute rules have run. Send this, unless the client runs them. */
  readonly values: Fields;
  /** For a write of one row: read it back, before any rival can change it. */
  readonly returning?: Returning | undefined;
}

interface Returning {
  readonly selection: Selection;
  /** The row's key after the write. */
  readonly key: RowKeys;
  /** The row as it was read before the write, for a Store that `mayHideWrittenRows`. */
  readonly before: Fields | undefined;
}

/** One row of `updateEach`. Its set has one key. */
export interface RowUpdate {
  readonly row: RowSet;
  readonly values: Fields;
}

export interface Insert {
  readonly table: Table;
  /** The attribute rules have run on them. A column that one lacks gets its default. */
  readonly rows: readonly Fields[];
  /** Give the new rows back, in the order of `rows`. Unless that `isRequired`, any order will do, and so will none if they would take more statements. */
  readonly returning?: { readonly selection: Selection; readonly isRequired: boolean };
  /** Pass over a row whose key is taken, if the database can. Such an insert need not be all or nothing. */
  readonly skipsTaken?: boolean;
}

export interface Written {
  /** How many rows the write reached. Of two that race for one row, only one may count it. */
  readonly count: number;
  /** What `returning` asked for. */
  readonly rows?: readonly Fields[] | undefined;
}

/** Whether a row meets a test. Undefined where only the database can tell, once the row is written. */
export type Answer = boolean | undefined;

export interface StoreWrites {
  /** Whether each proposed row would meet a test of its own columns. Undefined is always a safe answer, and the only one for a row that lacks such a column or holds an operator in it. */
  judge(table: Table, test: Equality | ColumnTest, proposed: readonly Fields[]): Promise<Answer[]>;
  insert(insert: Insert): Promise<Written>;
  update(update: Update): Promise<Written>;
  /**
   * Gives each row values of its own, in the order given, and counts the rows that it reached. It may
   * stop at the first miss. Throw a `RowFailure` if it is known which row the database refused.
   */
  updateEach(table: Table, guard: Filter, updates: readonly RowUpdate[]): Promise<number>;
  delete(write: GuardedWrite): Promise<Written>;

  /** How many statements a write takes. `mustReadFirst` is for a key that a read would find and a write might not, which the engine then replaces with the stored row's own. */
  inspect(write: GuardedWrite): { readonly statements: number; readonly mustReadFirst: boolean };
  /**
   * Why no statement can carry this guard, if none can. The engine then reads the rows in a
   * Serializable transaction, and writes them by their keys. `isJudged` says that the statement must
   * have room for the guard's parameters twice, since a verdict on the changed row may repeat them.
   */
  reasonToHold(table: Table, guard: Condition, isJudged: boolean): string | undefined;
  /** Whether the client may hide a row once it is written, as an extension for soft deletes does. */
  readonly mayHideWrittenRows: boolean;
}
