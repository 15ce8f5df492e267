import type { Fields } from "../../../core/fields.ts";
import type { WriteRequest } from "../../../finder/finder-types.ts";
import type { Probe } from "../../client/atomicity.ts";
import type { Args, Delegate } from "../../client/delegate.ts";
import { findEach } from "../../reads/find.ts";
import type { Table } from "../../table/table.ts";
import { anyColumn, noRow } from "../../table/where.ts";
import { refuseWriteByFineId } from "../../writes/by-filter.ts";
import type { Access } from "../access.ts";
import { all, columnsOf, conditionOf, treeOf, type Condition } from "../condition.ts";
import { whereOf } from "../filter-tree.ts";
import { hiding, namingFieldsOf, storedFields } from "../hidden-keys.ts";
import { ledgerOf, type Ledger } from "../history/ledger.ts";
import type { Rows } from "../rows.ts";
import { checkedFilter } from "../rules.ts";
import { readData } from "./data.ts";
import { demandsOf, limitsOf } from "./demands.ts";
import { keysOfGiven, keysOfStored, type RowKeys } from "./row-keys.ts";
import { stillHaving } from "./unchanged.ts";

/** What the app asked for. */
export interface WriteCall extends WriteRequest {
  readonly given: readonly Fields[];
  /** Absent for a delete. */
  readonly data?: Fields;
}

/** What a transaction needs to know of any write, of stored rows or of new ones. */
export interface Work {
  readonly access: Access;
  readonly table: Table;
  readonly ledger: Ledger | undefined;
  readonly rowCount: number;
  /** A statement of its kind that reaches no row. It shows what the extensions do with the real one. */
  readonly probe: Probe;
  /** Whether its statements go to a transaction that it has opened itself. */
  readonly isInOwnTransaction: boolean;
  /** Whether a Serializable transaction holds its rows, so that its statements need only their keys. */
  readonly isHeld: boolean;
}

/** One call of a write, with all that the app's own functions have to say about it. */
export type Write = Awaited<ReturnType<typeof prepareWrite>>;

/** Rules may query, so they all run here, before any transaction holds a connection. */
export async function prepareWrite(rows: Rows, call: WriteCall, { givesRow = false } = {}) {
  const { access, table } = rows;
  const { where = {}, unchanged } = call;
  refuseWriteByFineId(table);
  const ledger = ledgerOf(access.setup, table);
  const limits = await limitsOf(rows);
  const allowed = all(limits.scope, limits.rule, limits.finder);
  const { data, values = {} } = call.data
    ? readData(table, call.data, columnsOf(table, allowed))
    : {};
  const expected = all(
    conditionOf(table, checkedFilter(table, where, "where")),
    conditionOf(table, checkedFilter(table, stillHaving(table, unchanged), "the state")),
  );

  return {
    access,
    table,
    ledger,
    data,
    values,
    keys: keysOfGiven(table, ledger?.lasting, call.given),
    /** The rows that the viewer may write through this resource. */
    allowed,
    /** What the call itself says that a row must still match. */
    expected,
    /** The statement's filter, besides the key. */
    guard: all(allowed, expected),
    demands: await demandsOf(rows, limits, values, call),
    /** How the written row is read, if the call gives it back. */
    shape: givesRow ? await rows.selectionOfOne() : undefined,
    rowCount: call.given.length,
    probe(this: void, model: Delegate) {
      const none = noRow([anyColumn(table)]);
      return data ? model.updateMany({ where: none, data }) : model.deleteMany({ where: none });
    },
    isInOwnTransaction: false,
    isHeld: false,
    /** The counts of the tries that reached fewer rows than they had judged. */
    shortCounts: [] as number[],
  };
}

/** A row that a write has found: its keys and written columns as stored, and the row as it was selected. */
export interface Found {
  readonly stored: Fields;
  readonly selected: Fields;
}

/** The call's distinct rows that meet a condition. */
export async function findRows(write: Write, condition: Condition, selection?: Args) {
  const { access, table, keys, values } = write;
  const fields = [
    ...namingFieldsOf(table),
    ...Object.keys(values),
    ...keysOfStored(table, []).uniqueKey.columns.map(({ field }) => field),
  ];
  const { args, hide } = hiding(
    access.modelOf(table.name).model,
    selection ?? { select: {} },
    fields,
  );
  return [...new Set(await findAmong(write, keys, condition, args))].flatMap((row): Found[] =>
    row ? [{ stored: storedFields(row, fields), selected: hide(row) }] : [],
  );
}

/** For each key, its row if that meets the condition. */
export async function findAmong(
  { access, table }: Work,
  { uniqueKey, keys }: RowKeys,
  condition: Condition,
  selection: Args = { select: {} },
): Promise<(Fields | null)[]> {
  if (condition === false) return keys.map(() => null);
  const { model } = access.modelOf(table.name);
  const where = whereOf(model, table, treeOf(table, condition));
  return findEach({ model, uniqueKey, args: { ...selection, where } }, keys);
}
