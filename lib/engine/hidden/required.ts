import { asFields, type Fields } from "../../core/fields.ts";
import type { Filter } from "../../store/filter.ts";
import { onlyFields } from "../../store/selection.ts";
import type { Store } from "../../store/store.ts";
import { KeyMap } from "../../store/table/key-map.ts";
import { storedKey } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { uniqueKeyOf } from "../../store/table/unique-keys.ts";

/** An included to-one relation that the schema requires, and whose rows the viewer may not all see. */
export interface RequiredRelation {
  /** The relations that lead there from the finder's rows. */
  readonly steps: readonly string[];
  readonly table: Table;
  /** The fields that the foreign key refers to. They are read whatever was selected. */
  readonly key: readonly string[];
  readonly visible: Filter;
  /** A row without those of them that were not asked for. */
  asAsked(this: void, row: Fields): Fields;
}

/** Puts null in the place of each hidden row. That takes one statement, as long as the distinct keys fit in one. */
export async function nullHidden(
  store: Store,
  rows: readonly Fields[],
  relation: RequiredRelation,
) {
  const { steps, table, key, visible: where, asAsked } = relation;
  const name = steps.at(-1) ?? "";
  const reached = steps
    .slice(0, -1)
    .reduce((from, step) => from.flatMap((row) => row[step] ?? []).map(asFields), rows);
  const holders = [...new Set(reached)].filter((holder) => holder[name]);
  const { keyColumns } = uniqueKeyOf(table, key);
  const keyOf = (row: unknown) =>
    storedKey(table.name, keyColumns, store.asStored(keyColumns, asFields(row)));

  const visible = new KeyMap<Fields>(keyColumns);
  const among = { columns: keyColumns, keys: holders.map((holder) => keyOf(holder[name])) };
  const query = { table, where, selection: onlyFields(key) };
  for (const row of where ? await store.findAll(query, among) : [])
    visible.getOrAdd(keyOf(row), () => row);
  // In place, since a copy would lose what the client has computed for the row.
  for (const holder of holders)
    holder[name] = visible.get(keyOf(holder[name])) ? asAsked(asFields(holder[name])) : null;
}
