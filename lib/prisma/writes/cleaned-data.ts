import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import { withCreateRules, withUpdateRules } from "../../store/table/cleaned-data.ts";
import type { Table } from "../../store/table/table.ts";
import { isSkip, withoutSkips } from "../private/skip.ts";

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

/** Data of Prisma's own, once the attribute rules for a new row have run. */
export function cleanedForCreate(table: Table, data: Fields): Fields {
  return table.attributes ? withCreateRules(table, withoutSkips(table, data)) : data;
}

/** The same for an update. */
export function cleanedForUpdate(table: Table, data: Fields): Fields {
  return table.attributes ? withUpdateRules(table, withoutSkips(table, data)) : data;
}
