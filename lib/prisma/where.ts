import type { Fields } from "../core/codec.ts";
import { isPlainObject } from "../core/plain-object.ts";
import type { Column } from "./column.ts";
import type { Key } from "./keys.ts";
import type { Lookup } from "./table.ts";

/** Refuses an `undefined`, which Prisma reads as "no condition". Counts the values on the way. */
export function countConditions(name: string, where: unknown): number {
  function countIn(filter: object, path: string): number {
    let count = 0;
    for (const [key, value] of Object.entries(filter)) {
      if (value === undefined) {
        throw new TypeError(
          `${name}: ${path}.${key} is undefined, which would match every row. Pass a value, or leave the condition out.`,
        );
      }
      count += Array.isArray(value) || isPlainObject(value) ? countIn(value, `${path}.${key}`) : 1;
    }
    return count;
  }
  if (where === undefined) return 0;
  if (typeof where === "object" && where && !Array.isArray(where)) return countIn(where, "where");
  throw new TypeError(`${name}: where is not an object. Pass a filter, or leave it out.`);
}

/**
 * Rows that match the caller's filter and ours. The caller's stays on top, because `{ OR: [] }`
 * matches nothing there and everything once it is nested.
 */
export function narrowed(where: Fields | undefined, ...filters: Fields[]): Fields {
  return { ...where, AND: [where?.AND ?? [], filters].flat() };
}

export function equalTo(columns: readonly Column[], key: Key): Fields {
  const filter: Fields = {};
  for (let at = 0; at < columns.length; at++) filter[columns[at]!.field] = key[at];
  return filter;
}

/** Matches no row, however an extension nests it. */
export function nothing([column]: readonly Pick<Column, "field" | "part">[]): Fields {
  const { field, part } = column!;
  return part.kind === "boolean"
    ? { AND: [{ [field]: true }, { [field]: false }] }
    : { [field]: { in: [] } };
}

/** Prisma's selector for the key: `{ id }`, or `{ storeId_sku: { storeId, sku } }`. */
export function selectorOf({ selector, identity, columns }: Lookup, key: Key): Fields {
  const { length } = identity.fields;
  return { [selector]: length === 1 ? key[0] : equalTo(columns.slice(0, length), key) };
}

/** The `where` of `update` and `delete`, whose top level takes only whole values of unique fields. */
export function uniqueWhere(lookup: Lookup, key: Key, where: Fields = {}): Fields {
  const { AND, OR, NOT, ...conditions } = where;
  const logic = Object.entries({ AND, OR, NOT }).filter(([, value]) => value !== undefined);
  const filter = narrowed(Object.fromEntries(logic), conditions, equalTo(lookup.columns, key));
  return { ...filter, ...selectorOf(lookup, key) };
}
