import type { Fields } from "../../core/codec.ts";
import { isPlainObject } from "../delegate.ts";
import type { Table } from "../table.ts";

// Attribute rules work on plain values. These put Prisma's `{ set }` and `{ push }` in their reach.

function unwrapped({ columns, rules }: Table, data: Fields): Fields {
  const values = { ...data };
  for (const [field, value] of Object.entries(data)) {
    // In a Json column, `{ set }` is the user's own data.
    if (!isPlainObject(value) || !Object.hasOwn(columns, field)) continue;
    if (columns[field]!.kind === "json") continue;
    if ("set" in value) values[field] = value.set;
    else if (value.push !== undefined) {
      values[field] = { push: rules!.normalize({ [field]: [value.push].flat() })[field] };
    }
  }
  return values;
}

export function withCreateRules(table: Table, data: Fields): Fields {
  return table.rules?.apply(unwrapped(table, data)) ?? data;
}

export function withUpdateRules(table: Table, data: Fields): Fields {
  return table.rules?.applyUpdate(unwrapped(table, data)) ?? data;
}

/** An upsert must look for the key that it would create, or its second run would fail. */
export function withCleanSelector({ rules, keys, columns }: Table, where: Fields): Fields {
  if (!rules) return where;
  const cleaned = { ...where };
  for (const name of Object.keys(keys)) {
    const value = where[name];
    if (value === undefined) continue;
    cleaned[name] = Object.hasOwn(columns, name)
      ? rules.normalize({ [name]: value })[name]
      : rules.normalize(value as Fields);
  }
  return cleaned;
}
