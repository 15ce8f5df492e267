import { mapValues, type Fields } from "../../core/fields.ts";
import type { FinderParent } from "../../finder/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import { allOf, havingValues, type Filter } from "../../store/filter.ts";
import { refuseIncomparable, toDatabase } from "../../store/table/column.ts";
import type { Table } from "../../store/table/table.ts";
import { uniqueKeyAmong } from "../../store/table/unique-keys.ts";
import { leadingTo, tableAt } from "../relations.ts";

// From the keys that a URL holds to a filter.

/** The rows with these values. A null matches only with `nulls`, and a value that its column can't hold matches none. */
export function equalToValues(table: Table, values: Fields, nulls = false): Filter {
  const stored = mapValues(values, (value, field) => {
    const column = table.column(field);
    refuseIncomparable(table, column, value, true);
    return toDatabase(column, value);
  });
  const all = Object.values(stored);
  return !all.includes(undefined) && (nulls || !all.includes(null)) && havingValues(stored);
}

/** The rows that have the key and are under the parents. */
export function rowsAt(
  table: Table,
  parents: readonly FinderParent[],
  address: Address,
  nulls = false,
): Filter {
  const [key = {}, ...above] = pushedDown(parents, [address.key, ...address.parents]);
  const filter = equalToValues(table, key, nulls);
  const [parent, ...higher] = parents;
  if (!filter || !parent || above.every((one) => !Object.keys(one).length)) return filter;

  const parentTable = tableAt(table, parent.through);
  if (parentTable.name !== parent.identity.name) {
    throw new TypeError(
      `${table.name}: "${parent.through.join(".")}" leads to ${parentTable.name}, and not to ${parent.identity.name}.`,
    );
  }
  const named = rowsAt(
    parentTable,
    higher,
    { key: above[0] ?? {}, parents: above.slice(1) },
    nulls,
  );
  const isNamed = Object.keys(above[0] ?? {}).length > 0;
  const covered = !isNamed || coveredAt(parentTable, parent.identity.fields, higher);
  return allOf(filter, leadingTo(table, parent.through, allOf(named, covered)));
}

/** The rows that these fields can name under their parent: all, unless their key's index is partial. */
export function coveredAt(
  table: Table,
  fields: readonly string[],
  parents: readonly FinderParent[],
): Filter {
  return (table.partialKeys && keyUnder(table, fields, parents)?.covered) ?? true;
}

/** The unique key among these fields and those that the parent supplies. */
export function keyUnder(
  table: Table,
  fields: readonly string[],
  [parent]: readonly FinderParent[],
) {
  return uniqueKeyAmong(table, [...fields, ...Object.keys(parent?.fields ?? {})]);
}

/** Whether the address has a time, at any level, that several rows may be read with. */
export function hasFineTimeAt(
  table: Table,
  parents: readonly FinderParent[],
  address: Address,
): boolean {
  const tables = [table, ...parents.map(({ identity }) => table.related(identity.name))];
  return [address.key, ...address.parents].some((key, at) =>
    Object.keys(key).some((field) => tables[at]?.columns[field]?.fine),
  );
}

/** Moves a parent's value onto the foreign key that holds it, where it needs no join. */
export function pushedDown(parents: readonly FinderParent[], keys: readonly Fields[]): Fields[] {
  const levels = keys.map((key) => ({ ...key }));
  for (const [at, { fields }] of [...parents.entries()].reverse()) {
    const [below, above] = levels.slice(at);
    for (const [field, there] of Object.entries(fields)) {
      if (!below || above?.[there] == null || Object.hasOwn(below, field)) continue;
      below[field] = above[there];
      delete above[there];
    }
  }
  return levels;
}
