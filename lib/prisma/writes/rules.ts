import type { Fields } from "../../core/codec.ts";
import { isPlainObject, own } from "../../core/plain-object.ts";
import { isSkip } from "../delegate.ts";
import type { Table } from "../table.ts";

// Attribute rules work on plain values. These put Prisma's `{ set }` and `{ push }` in their reach.

function unwrapped({ columns, rules }: Table, data: Fields): Fields {
  const values = { ...data };
  for (const [field, value] of Object.entries(data)) {
    if (isSkip(value)) delete values[field];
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
export function withCleanSelector({ rules, keys }: Table, where: Fields): Fields {
  if (!rules) return where;
  const cleaned = { ...where };
  for (const [name, [field, ...others]] of Object.entries(keys)) {
    const value = own(where, name);
    if (value === undefined || isSkip(value)) continue;
    cleaned[name] = others.length
      ? rules.normalize(value as Fields)
      : rules.normalize({ [field!]: value })[field!];
  }
  return cleaned;
}
