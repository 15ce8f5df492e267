import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import { isSkip } from "../../model/arguments.ts";
import type { Table } from "../table/table.ts";

// Attribute rules work on plain values. These put Prisma's `{ set }` and `{ push }` in their reach.

function unwrapped({ columns, attributes }: Table, data: Fields): Fields {
  const values = { ...data };
  for (const [field, value] of Object.entries(data)) {
    if (isSkip(value)) delete values[field];
    // In a Json column, `{ set }` is the user's own data.
    if (!isPlainObject(value) || !Object.hasOwn(columns, field)) continue;
    if (columns[field]?.kind === "json") continue;
    if (value.set !== undefined && !isSkip(value.set)) values[field] = value.set;
    else if (value.push !== undefined) {
      values[field] = { push: attributes?.normalize({ [field]: [value.push].flat() })[field] };
    }
  }
  return values;
}

export function withCreateRules(table: Table, data: Fields): Fields {
  return table.attributes?.apply(unwrapped(table, data)) ?? data;
}

export function withUpdateRules(table: Table, data: Fields): Fields {
  return table.attributes?.applyUpdate(unwrapped(table, data)) ?? data;
}

/** An upsert must look for the key that it would create, or its second run would fail. */
export function withCleanSelector({ attributes, keys }: Table, where: Fields): Fields {
  if (!attributes) return where;
  const cleaned = { ...where };
  for (const [name, [field = name, ...others]] of Object.entries(keys)) {
    const value = own(where, name);
    if (value === undefined || isSkip(value)) continue;
    cleaned[name] = others.length
      ? attributes.normalize(asFields(value))
      : attributes.normalize({ [field]: value })[field];
  }
  return cleaned;
}

/** A to-one `update` is either the data itself, or `{ where?, data }`. */
export function isWrappedUpdate(table: Table, args: Fields): boolean {
  return (
    isPlainObject(args.data) &&
    Object.keys(args).every((key) => key === "data" || key === "where") &&
    ("where" in args ||
      !table.columns.data ||
      Object.keys(args.data).every((key) => key in table.columns || key in table.relations))
  );
}
