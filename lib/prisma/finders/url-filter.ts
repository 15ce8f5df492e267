import { mapValues, type Fields } from "../../core/fields.ts";
import type { FinderParent } from "../../finder/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import { columnFor, refuseIncomparable, toDatabase } from "../table/column.ts";
import { readAsEach } from "../table/fine-times.ts";
import { coveredBy, refuseUncovered } from "../table/partial-keys.ts";
import type { Table, UniqueKey } from "../table/table.ts";
import { orUnset } from "../table/where.ts";
import {
  both,
  EVERY_ROW,
  filterOf,
  leadingTo,
  matching,
  tableAt,
  type FilterTree,
} from "./filter-tree.ts";

/** Equality with these values, or null if no row can have them. A null matches only with `nulls`. */
export function equalToValues(table: Table, values: Fields, nulls = false): Fields | null {
  const filter = mapValues(values, (value, field) => {
    const column = columnFor(table.schema, table.name, field);
    refuseIncomparable(table, column, value, true);
    return toDatabase(column, value);
  });
  const all = Object.values(filter);
  return all.includes(undefined) || (!nulls && all.includes(null))
    ? null
    : orUnset(table.columns, readAsEach(table.columns, filter));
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
  const isNamed = Object.keys(above[0] ?? {}).length > 0;
  const covered = isNamed ? coveredAt(parentTable, parent.identity.fields, higher) : EVERY_ROW;
  return tree && both(matching(filter), leadingTo(parent.through, both(tree, covered)));
}

/** The rows that these fields can name under their parent: all, unless their key's index is partial. */
export function coveredAt(
  table: Table,
  fields: readonly string[],
  parents: readonly FinderParent[],
): FilterTree {
  const uniqueKey = table.partialKeys && keyUnder(table, fields, parents);
  return uniqueKey ? matching(coveredBy(uniqueKey)) : EVERY_ROW;
}

/** Refuses an address with a partial key, at any level, whose condition neither a filter nor `allowed` says. */
export function refuseUncoveredAt(
  table: Table,
  parents: readonly FinderParent[],
  { key, parents: [parentKey, ...above] }: Address,
  allowed: FilterTree,
): void {
  const [parent, ...higher] = parents;
  const fields = Object.keys(key);
  const uniqueKey = table.partialKeys && fields.length > 0 && keyUnder(table, fields, parents);
  if (uniqueKey) refuseUncovered(uniqueKey, filterOf(table, allowed));
  if (!parent || !parentKey) return;
  const branch = parent.through.reduce(
    (tree, name) => tree.relations.get(name) ?? EVERY_ROW,
    allowed,
  );
  refuseUncoveredAt(
    table.related(parent.identity.name),
    higher,
    { key: parentKey, parents: above },
    branch,
  );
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

/** The model's unique key among these fields. A whole index is preferred, and then the widest key. */
export function uniqueKeyAmong(table: Table, fields: readonly string[]): UniqueKey | undefined {
  const isPartial = (name: string) => Number(table.partialKeys?.includes(name) ?? false);
  const [name] =
    Object.entries(table.keys)
      .filter(([, key]) => key.every((field) => fields.includes(field)))
      .sort(
        ([one, a], [other, b]) => isPartial(one) - isPartial(other) || b.length - a.length,
      )[0] ?? [];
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
