import { present } from "../../core/errors.ts";
import { omitFields, own, type Fields } from "../../core/fields.ts";
import { withIndex, WriteError } from "../../finder/write-error.ts";
import { columnsOf, takenApart } from "../../store/conditions.ts";
import { allOf, type Condition } from "../../store/filter.ts";
import { onlyFields } from "../../store/selection.ts";
import { compareKeys, isSameValue, type Key } from "../../store/table/keys.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { namingFieldsOf, uniqueKeyOf } from "../../store/table/unique-keys.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import { findAmong } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { changeOf, type Change } from "../writes/changes.ts";
import { readData } from "../writes/data.ts";
import { boundsOf } from "../writes/demands.ts";
import { RowChanged } from "../writes/refusals.ts";
import { keyOfProposed } from "../writes/taken-outside.ts";
import { underAttributes, type NewRow } from "./new-rows.ts";
import { firstRepeat } from "./refusals.ts";

/** One row of an upsert, as it would be created and as it would be changed. */
export interface Cell {
  readonly row: NewRow;
  readonly key: Key;
  /** What its update sends. */
  readonly values: Fields;
  /** Why it can't be an update, as when it lacks a source of a derived field. A new row may be fine. */
  readonly refusal?: WriteError;
}

/** The rows of an upsert in the order of their keys, and what decides whether each is stored. */
export interface Grid {
  readonly uniqueKey: UniqueKey;
  readonly cells: readonly Cell[];
  /** The rows that have this key at all, if its index is partial. */
  readonly covered: Condition;
  readonly updatable: Condition;
  readonly readable: Condition;
}

/** The visit must be for an update. */
export async function gridOf(visit: Visit, newRows: readonly NewRow[]): Promise<Grid> {
  const { table, target } = visit;
  const supplied = Object.keys(target.parents[0]?.fields ?? {});
  const uniqueKey = uniqueKeyOf(table, [...target.identity.fields, ...supplied]);
  const { fields } = uniqueKey.identity;
  const covered = takenApart(uniqueKey.covered);
  const { scope, rule, finder } = await boundsOf(visit);
  const judged = columnsOf(table, allOf(scope, rule, finder));

  const cells = newRows.map((row): Cell => {
    const key = keyOfProposed(uniqueKey, row.proposed);
    if (!key) {
      const missing = fields.filter((field) => own(row.proposed, field) == null);
      throw new WriteError(table.name, "invalid", missing, { code: "missing", index: row.index });
    }
    // An attribute may be derived from a part of the key and another field.
    const given = table.attributes ? row.stated : omitFields(row.stated, fields);
    try {
      const { values } = underAttributes(table, () => readData(table, given, judged));
      return { row, key, values };
    } catch (error) {
      if (!(error instanceof WriteError)) throw error;
      return { row, key, values: {}, refusal: withIndex(table.name, error, row.index) };
    }
  });
  const keys = cells.map(({ key }) => key);
  refuseRepeat(uniqueKey, cells[firstRepeat(uniqueKey, keys)]);
  const compare = compareKeys(uniqueKey.columns);
  const seen = takenApart(await visit.allowedFor(table, "read"));
  return {
    uniqueKey,
    cells: cells.sort((a, b) => compare(a.key, b.key)),
    covered,
    updatable: allOf(covered, scope, rule, finder),
    readable: allOf(covered, scope, seen, finder),
  };
}

/** The data of a cell's update. */
export function dataOfCell({ database, keys }: Table, { values }: Cell, stored: Fields): Fields {
  if (database.takesOwnPrimaryKey) return values;
  const [primary = []] = Object.values(keys);
  return omitFields(
    values,
    primary.filter((field) => isSameValue(values[field], stored[field])),
  );
}

/** What a cell does to its stored row. Undefined if it would only stamp the time of the update. */
export function changeOfCell(table: Table, { row, values }: Cell, stored: Fields) {
  const change: Change = { ...changeOf(table, stored, values), index: row.index };
  const isStamp = (field: string) => table.columns[field]?.isUpdatedAt && !(field in row.stated);
  return change.changed.every(isStamp) ? undefined : change;
}

function refuseRepeat({ table, identity }: UniqueKey, cell: Cell | undefined): void {
  if (!cell) return;
  const { index } = cell.row;
  throw new WriteError(table.name, "invalid", identity.fields, { code: "repeated", index });
}

/**
 * For each cell, its stored row, or null. A hidden row counts as none: the cell is then judged as
 * a create, and only the insert says that its key is taken.
 */
export async function storedRowsOf(visit: Visit, grid: Grid): Promise<(Fields | null)[]> {
  const { store, table } = visit;
  const { uniqueKey, cells, updatable, readable } = grid;
  const written = cells.flatMap(({ values }) => Object.keys(values));
  const fields = [...new Set([...namingFieldsOf(table), ...written])];
  const find = (some: readonly Cell[], condition: Condition) => {
    const keys = some.map(({ key }) => key);
    return findAmong(visit, { uniqueKey, keys }, condition, onlyFields(fields));
  };

  const found = await find(cells, updatable);
  const others = cells.filter((_, at) => !found[at]);
  const locked = others[(await find(others, readable)).findIndex(Boolean)];
  if (locked) {
    // A rival may have created it between the two reads.
    if ((await find([locked], updatable))[0]) throw new RowChanged();
    throw new WriteError(table.name, "not-found", [], { index: locked.row.index });
  }
  // A collation may take two spellings for one key.
  const reached = new Set<Fields>();
  return found.map((row, at) => {
    const cell = present(cells[at]);
    if (row && cell.refusal) throw cell.refusal;
    if (row && reached.size === reached.add(row).size) refuseRepeat(uniqueKey, cell);
    return row && storedFields(store, row, fields);
  });
}
