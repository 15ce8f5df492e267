import { isPlainObject, type Fields } from "../../core/fields.ts";
import type { Table } from "./table.ts";

// Attribute rules work on plain values. These put `{ set }` and `{ push }` in their reach.

function unwrapped({ columns, attributes }: Table, data: Fields): Fields {
  const values = { ...data };
  for (const [field, value] of Object.entries(data)) {
    // In a Json column, `{ set }` is the user's own data.
    if (!isPlainObject(value) || !Object.hasOwn(columns, field)) continue;
    if (columns[field]?.kind === "json") continue;
    if (value.set !== undefined) values[field] = value.set;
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
