import { asFields, own, type Fields } from "../../../core/fields.ts";
import type { WriteRequest } from "../../../finder/finder-types.ts";
import type { Table } from "../../table/table.ts";
import { orUnset } from "../../table/where.ts";
import { storedFields } from "../hidden-keys.ts";

/** A float that a 32-bit column holds is read back within this share of itself. */
const FLOAT_ERROR = 1e-6;

/** A filter for the row while these fields keep the values that it was read with. */
export function stillHaving(table: Table, unchanged: WriteRequest["unchanged"]): Fields {
  if (!unchanged) return {};
  const { row, fields } = unchanged;
  const read = [...new Set(fields.map((path) => path.split(".")[0] ?? ""))];
  const isStored = (field: string) => own(table.columns, field) ?? own(table.relations, field);
  // A `result` extension may have computed a field from any of the row's columns.
  const mayBeSource = (field: string) =>
    own(table.columns, field) && !isNullJson(table, field, row[field]);
  const sources = read.every(isStored) ? [] : Object.keys(row).filter(mayBeSource);
  const held = storedFields(row, [...read.filter(isStored), ...sources]);
  const conditions = Object.entries(held).map(([field, value]) => {
    const inside = fields.flatMap((path) =>
      path.startsWith(`${field}.`) ? path.slice(field.length + 1) : [],
    );
    return own(table.relations, field)
      ? ofRelation(table, field, value, inside)
      : ofColumn(table, field, value);
  });
  return { AND: conditions };
}

function ofRelation(table: Table, name: string, value: unknown, fields: readonly string[]): Fields {
  const { list, model = "" } = own(table.relations, name) ?? {};
  // A list's rows are not this row's to change, so no write of it can spend them.
  if (list) return {};
  return {
    [name]: { is: value && stillHaving(table.related(model), { row: asFields(value), fields }) },
  };
}

function isNullJson({ columns }: Table, field: string, value: unknown): boolean {
  return value === null && own(columns, field)?.kind === "json";
}

function ofColumn(table: Table, field: string, value: unknown): Fields {
  const column = own(table.columns, field);
  if (isNullJson(table, field, value))
    throw new TypeError(
      `${table.name}: a link's state reads the Json column "${field}", and no write can test that it is still null. Keep the state in plain columns.`,
    );
  if (column?.kind === "json" || column?.list) return { [field]: { equals: value } };
  if (column?.kind !== "float" || typeof value !== "number")
    return orUnset(table.columns, { [field]: value });
  const error = Math.abs(value) * FLOAT_ERROR;
  return { [field]: { gte: value - error, lte: value + error } };
}
