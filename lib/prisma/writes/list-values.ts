import { describe, InvalidKeyError } from "../../core/errors.ts";
import { explain } from "../../core/failure.ts";
import { asFields, type Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { untyped } from "../../core/identity.ts";
import { canonicalValue } from "../../core/part.ts";
import { columnFor, toDatabase, type Column } from "../../store/table/column.ts";
import type { Table } from "../../store/table/table.ts";

// A list column may refer to records: by their ids, or by their params where the key is composite.

export function listColumn({ name, schema, columns }: Table, field: string): Column {
  if (schema.provider !== "postgresql") {
    throw new TypeError(
      `${name}: lists of references need PostgreSQL, and this is ${schema.provider}. Use a join table.`,
    );
  }
  if (!columns[field]?.list) throw new TypeError(`${name}: "${field}" is not a scalar list.`);
  return columnFor(schema, name, field);
}

export function listValues(
  table: Table,
  column: Column,
  items: unknown,
  of: AnyIdentity | undefined,
) {
  const { field, part } = column;
  const references = (Array.isArray(items) ? items : [items]).map((item: unknown) =>
    typeof item === "object" && item && canonicalValue(part, item) === undefined
      ? referenceTo(table, column, asFields(item), of)
      : item,
  );
  const cleaned = [
    table.attributes?.normalize({ [field]: references })[field] ?? references,
  ].flat();
  return cleaned.map((item) => {
    const value = toDatabase(column, item);
    if (value !== undefined) return value;
    const problem = `"${field}" can't hold ${describe(item)}. Pass ${part.expected}.`;
    const error = new InvalidKeyError(table.name, problem, field);
    explain(error, { reason: "invalid", fields: [field] });
    throw error;
  });
}

function referenceTo(table: Table, { field, part }: Column, record: Fields, of?: AnyIdentity) {
  const tag = record.$identity;
  const identity = of ?? (typeof tag === "string" && table.related(tag).uniqueKey().identity);
  if (!identity) {
    const problem = `a record for "${field}" has no $identity. Pass { of: ItsIdentity }.`;
    throw new InvalidKeyError(table.name, problem, field);
  }
  const { toKey, toParam } = untyped(identity);
  const [id, ...others] = toKey(record);
  return !others.length && canonicalValue(part, id) !== undefined ? id : toParam(record);
}
