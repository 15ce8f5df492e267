import type { Fields } from "../../core/fields.ts";
import type { WriteRequest } from "../../finder/finder-types.ts";
import { columnsOf, takenApart } from "../../store/conditions.ts";
import { allOf, type Condition } from "../../store/filter.ts";
import type { RowKeys } from "../../store/reads.ts";
import { onlyFields } from "../../store/selection.ts";
import { anchorOf, namingFieldsOf } from "../../store/table/unique-keys.ts";
import type { WriteSummary } from "../../store/writes.ts";
import { ledgerOf, type Ledger } from "../history/ledger.ts";
import { hiding, storedFields } from "../rows/hidden-keys.ts";
import { findAmong } from "../rows/queries.ts";
import { rowShapeOf, type RowShape } from "../rows/shape.ts";
import { filterOrNone } from "../rules/rules.ts";
import type { Visit } from "../visit.ts";
import { readData } from "./data.ts";
import { boundsOf, demandsOf, type Demand } from "./demands.ts";
import { keysOfGiven } from "./row-keys.ts";
import { stillHaving } from "./unchanged.ts";

/** What the app asked for. */
export interface WriteCall extends WriteRequest {
  readonly given: readonly Fields[];
  /** Absent for a delete. */
  readonly data?: Fields;
}

/** A visit that writes, to stored rows or to new ones. */
export interface Writing extends Visit {
  readonly ledger: Ledger | undefined;
  readonly summary: WriteSummary;
  /** Whether a Serializable transaction holds its rows, so that its statements need only their keys. */
  readonly isHeld: boolean;
}

/** A visit that updates or deletes, with all that the app's own functions have to say about it. */
export interface Write extends Writing {
  readonly keys: RowKeys;
  /** What is sent. It is absent for a delete. */
  readonly data: Fields | undefined;
  /** What the columns get from it, once the attribute rules have run. */
  readonly values: Fields;
  /** The rows that the viewer may write through this resource. */
  readonly allowed: Condition;
  /** What the call itself says that a row must still match. */
  readonly expected: Condition;
  /** Both of those: the statement's filter, besides the key. */
  readonly guard: Condition;
  readonly demands: readonly Demand[];
  /** Why no statement can carry the guard, if none can. */
  readonly reasonToHold: string | undefined;
  /** How the written row is read, if the call gives it back. */
  readonly shape: RowShape | undefined;
  /** The counts of the tries that reached fewer rows than they had judged. */
  readonly shortCounts: number[];
}

/** Rules may query, so they all run here, before any transaction holds a connection. */
export async function prepareWrite(
  visit: Visit,
  call: WriteCall,
  { givesRow = false } = {},
): Promise<Write> {
  const { store, table } = visit;
  const ledger = ledgerOf(visit, table);
  const bounds = await boundsOf(visit);
  const allowed = allOf(bounds.scope, bounds.rule, bounds.finder);
  const { data, values = {} } = call.data
    ? readData(table, store.dataOf(table, call.data), columnsOf(table, allowed))
    : {};
  const expected = allOf(
    call.where === undefined || takenApart(filterOrNone(store, table, call.where, "where")),
    !call.unchanged || takenApart(stillHaving(store, table, call.unchanged)),
  );
  const guard = allOf(allowed, expected);
  const keys = keysOfGiven(visit, ledger?.lasting, call.given);
  const demands = await demandsOf(visit, bounds, values, call);

  return {
    ...visit,
    ledger,
    summary: { table, kind: data ? "update" : "delete", rowCount: call.given.length, data },
    isHeld: false,
    keys,
    data,
    values,
    allowed,
    expected,
    guard,
    demands,
    reasonToHold: store.reasonToHold(table, guard, demands.length > 0),
    shape: givesRow ? await rowShapeOf(visit) : undefined,
    shortCounts: [],
  };
}

/** A row that a write has found: its keys and written columns as stored, and the row as it was selected. */
export interface FoundRow {
  readonly stored: Fields;
  readonly selected: Fields;
}

/** The call's distinct rows that meet a condition. */
export async function rowsOfWrite(write: Write, condition: Condition, asked = onlyFields([])) {
  const { store, table, keys, values } = write;
  const fields = [
    ...namingFieldsOf(table),
    ...Object.keys(values),
    ...anchorOf(table).columns.map(({ field }) => field),
  ];
  const { selection, hide } = hiding(asked, fields);
  return [...new Set(await findAmong(write, keys, condition, selection))].flatMap(
    (row): FoundRow[] =>
      row ? [{ stored: storedFields(store, row, fields), selected: hide(row) }] : [],
  );
}
