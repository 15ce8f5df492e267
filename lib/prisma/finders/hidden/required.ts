import { asFields, type Fields } from "../../../core/fields.ts";
import { KeyMap } from "../../table/key-map.ts";
import { writeLimits } from "../../table/limits.ts";
import { selectionOf } from "../../table/selection.ts";
import { distinctKeys, statementsFor } from "../../table/statements.ts";
import { storedKey } from "../../table/stored-key.ts";
import type { Table } from "../../table/table.ts";
import { narrowed } from "../../table/where.ts";
import type { Access } from "../access.ts";
import { whereOf, type FilterTree } from "../filter-tree.ts";
import { uniqueKeyOf } from "../url-filter.ts";

/** An included to-one relation that the schema requires, and whose rows the viewer may not all see. */
export interface RequiredRelation {
  /** The relations that lead there from the finder's rows. */
  readonly steps: readonly string[];
  readonly table: Table;
  /** The fields that the foreign key refers to. They are read whatever was selected. */
  readonly key: readonly string[];
  readonly visible: FilterTree | null;
  /** A row without those of them that were not asked for. */
  asAsked(this: void, row: Fields): Fields;
}

/** Puts null in the place of each hidden row. That takes one statement, as long as the distinct keys fit in one. */
export async function nullHidden(
  access: Access,
  rows: readonly Fields[],
  relation: RequiredRelation,
) {
  const { steps, table, asAsked } = relation;
  const name = steps.at(-1) ?? "";
  const reached = steps
    .slice(0, -1)
    .reduce((from, step) => from.flatMap((row) => row[step] ?? []).map(asFields), rows);
  const holders = [...new Set(reached)].filter((holder) => holder[name]);
  const { keyColumns } = uniqueKeyOf(table, relation.key);
  const keyOf = (row: unknown) => storedKey(table.name, keyColumns, asFields(row));

  const visible = new KeyMap<Fields>(keyColumns);
  const keys = distinctKeys(
    keyColumns,
    holders.map((holder) => keyOf(holder[name])),
  );
  for (const row of await visibleAmong(access, relation, keys))
    visible.getOrAdd(keyOf(row), () => row);
  // In place, since a copy would lose what a `result` extension knows of the row.
  for (const holder of holders)
    holder[name] = visible.get(keyOf(holder[name])) ? asAsked(asFields(holder[name])) : null;
}

async function visibleAmong(
  access: Access,
  { table, key, visible }: RequiredRelation,
  keys: readonly (readonly unknown[])[],
): Promise<Fields[]> {
  if (!visible || !keys.length) return [];
  const { model } = access.modelOf(table.name);
  const uniqueKey = uniqueKeyOf(table, key);
  const where = whereOf(model, table, visible);
  const limits = writeLimits({ model, uniqueKey, args: { where } });
  const found: Fields[][] = [];
  for (const { filter } of statementsFor(uniqueKey.keyColumns, keys, limits))
    found.push(
      await model.findMany({ select: selectionOf(key), where: narrowed(model, where, filter) }),
    );
  return found.flat();
}
