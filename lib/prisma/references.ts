import type { Fields } from "../core/codec.ts";
import { describe, InvalidKeyError } from "../core/errors.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import { canonicalValue } from "../core/part.ts";
import { columnFor, toDatabase, type Column } from "./column.ts";
import { findEach, keyFromParam, type Call } from "./find.ts";
import { checkedList, readKey } from "./keys.ts";
import { lazy } from "./promises.ts";
import type { Table } from "./table.ts";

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
      ? referenceTo(table, column, item as Fields, of)
      : item,
  );
  const cleaned = (table.rules?.normalize({ [field]: references })[field] ??
    references) as unknown[];
  return cleaned.map((item) => {
    const value = toDatabase(column, item);
    if (value !== undefined) return value;
    const problem = `"${field}" can't hold ${describe(item)}. Pass ${part.expected}.`;
    throw new InvalidKeyError(table.name, problem, field);
  });
}

function referenceTo(table: Table, { field, part }: Column, record: Fields, of?: AnyIdentity) {
  const tag = record.$identity;
  const identity = of ?? (typeof tag === "string" && table.related(tag).lookup().identity);
  if (!identity) {
    const problem = `a record for "${field}" has no $identity. Pass { of: ItsIdentity }.`;
    throw new InvalidKeyError(table.name, problem, field);
  }
  const { toKey, toParam } = untyped(identity);
  const [id, ...others] = toKey(record);
  return !others.length && canonicalValue(part, id) !== undefined ? id : toParam(record);
}

export function findReferenced(call: Call, references: unknown) {
  const { lookup, args } = call;
  const isSingle = lookup.identity.fields.length === 1;
  const keys = checkedList(lookup.table.name, references).map((reference) =>
    isSingle && canonicalValue(lookup.columns[0]!.part, reference) !== undefined
      ? readKey(lookup, [reference], args.where)
      : keyFromParam(call, reference),
  );
  return lazy(lookup.table.name, () => findEach(call, keys));
}
