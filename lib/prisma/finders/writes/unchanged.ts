import { asFields, own, type Fields } from "../../../core/fields.ts";
import type { WriteRequest } from "../../../resource/finder-types.ts";
import type { Table } from "../../table/table.ts";
import { orUnset } from "../../table/where.ts";
import { storedFields } from "../hidden-keys.ts";

/** A float that a 32-bit column holds is read back within this share of itself. */
const FLOAT_ERROR = 1e-6;

/** A filter for the row while these fields keep the values that it was read with. */
export function stillHaving(table: Table, unchanged: WriteRequest["unchanged"]): Fields {
  if (!unchanged) return {};
  const { row, fields } = unchanged;
  const isStored = (field: string) => own(table.columns, field) ?? own(table.relations, field);
  // A `result` extension may have computed a field from any of the others.
  const held = fields.every(isStored) ? fields : Object.keys(row).filter(isStored);
  const conditions = Object.entries(storedFields(row, held)).map(([field, value]) =>
    conditionFor(table, field, value),
  );
  return { AND: conditions };
}

function conditionFor(table: Table, field: string, value: unknown): Fields {
  const relation = own(table.relations, field);
  // A list's rows are not this row's to change, so no write of it can spend them.
  if (relation?.list) return {};
  if (relation) {
    const row = asFields(value);
    const related = table.related(relation.model);
    return { [field]: { is: value && stillHaving(related, { row, fields: Object.keys(row) }) } };
  }
  const column = own(table.columns, field);
  if (column?.kind === "json" && value === null)
    throw new TypeError(
      `${table.name}: a link's state reads the Json column "${field}", and no write can test that it is still null. Keep the state in plain columns.`,
    );
  if (column?.kind === "json" || column?.list) return { [field]: { equals: value } };
  if (column?.kind !== "float" || typeof value !== "number")
    return orUnset(table.columns, { [field]: value });
  const error = Math.abs(value) * FLOAT_ERROR;
  return { [field]: { gte: value - error, lte: value + error } };
}
