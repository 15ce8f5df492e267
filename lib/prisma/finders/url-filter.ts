import { mapValues, type Fields } from "../../core/fields.ts";
import type { FinderParent } from "../../resource/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import { columnFor, toDatabase } from "../table/column.ts";
import type { Table, UniqueKey } from "../table/table.ts";
import { orUnset } from "../table/where.ts";
import { both, leadingTo, matching, tableAt, type FilterTree } from "./filter-tree.ts";

/** Equality with these values, or null if no row can have them. A null matches only with `nulls`. */
export function equalToValues(table: Table, values: Fields, nulls = false): Fields | null {
  const filter = mapValues(values, (value, field) =>
    toDatabase(columnFor(table.schema, table.name, field), value),
  );
  const all = Object.values(filter);
  return all.includes(undefined) || (!nulls && all.includes(null))
    ? null
    : orUnset(table.columns, filter);
}

/** The rows that have the key and are under the parents, or null if no row can be. */
export function rowsAt(
  table: Table,
  parents: readonly FinderParent[],
  address: Address,
  nulls = false,
): FilterTree | null {
  const [key = {}, ...above] = pushedDown(parents, [address.key, ...address.parents]);
  const filter = equalToValues(table, key, nulls);
  const [parent, ...higher] = parents;
  if (!filter) return null;
  if (!parent || above.every((one) => !Object.keys(one).length)) return matching(filter);

  const parentTable = tableAt(table, parent.through);
  if (parentTable.name !== parent.identity.name) {
    throw new TypeError(
      `${table.name}: "${parent.through.join(".")}" leads to ${parentTable.name}, and not to ${parent.identity.name}.`,
    );
  }
  const tree = rowsAt(parentTable, higher, { key: above[0] ?? {}, parents: above.slice(1) }, nulls);
  return tree && both(matching(filter), leadingTo(parent.through, tree));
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

/** The model's unique key among these fields. One that is exactly these is preferred. */
export function uniqueKeyAmong(table: Table, fields: readonly string[]): UniqueKey | undefined {
  const [name] =
    Object.entries(table.keys)
      .filter(([, key]) => key.every((field) => fields.includes(field)))
      .sort(([, a], [, b]) => b.length - a.length)[0] ?? [];
  if (name === undefined) return undefined;
  // A URL has no room for a constraint column, so a finder does without.
  const uniqueKey = table.uniqueKey(name);
  return { ...uniqueKey, columns: uniqueKey.keyColumns };
}

/** The same, for fields that must hold one. */
export function uniqueKeyOf(table: Table, fields: readonly string[]): UniqueKey {
  const uniqueKey = uniqueKeyAmong(table, fields);
  if (uniqueKey) return uniqueKey;
  const keys = Object.keys(table.keys).join(" or ");
  throw new TypeError(
    `${table.name}: ${fields.join(", ")} is not a unique key, so a finder can't find by it. Use ${table.name}.by.${keys}.`,
  );
}
