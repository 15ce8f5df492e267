import type { Fields } from "../core/codec.ts";
import { describe, InvalidKeyError } from "../core/errors.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import { canonicalValue } from "../core/part.ts";
import { columnFor, toDatabase, type Column } from "./column.ts";
import type { Args } from "./delegate.ts";
import { findEach, findOne, keyFromParam, type Call } from "./find.ts";
import { checkedList, comparable, hasNullPart, keyOfRow, readKey } from "./keys.ts";
import { lazy } from "./promises.ts";
import type { Table } from "./table.ts";
import { equalTo, narrowed } from "./where.ts";
import { anchorOf, readingOnly } from "./writes/one.ts";

/** A swap that fails this often while the list stays the same is being refused, not outrun. */
const MAX_IDLE_TRIES = 20;

/**
 * Adds or removes by compare-and-swap: the write applies only if the list is still the one that was
 * read. Unlike raw SQL, that keeps `where`, `@updatedAt` and the client's extensions in force.
 */
export function changeList(
  call: Call,
  source: unknown,
  field: string,
  items: unknown,
  add: boolean,
) {
  const { model, lookup } = call;
  const { table } = lookup;
  const { of, where }: Args = call.args;
  const column = listColumn(table, field);
  const formOf = (value: unknown) => comparable(column, value);
  const values = listValues(table, column, items, of as AnyIdentity | undefined);
  const given = new Map(values.map((value) => [formOf(value), value]));
  const key = readKey(lookup, source, where);

  const { columns } = key && hasNullPart(lookup, key) ? anchorOf(lookup) : lookup;
  const reading = readingOnly(call, [column, ...columns]);

  return lazy(table.name, async () => {
    for (let tries = 0, idle = 0, seen = ""; idle < MAX_IDLE_TRIES; tries++) {
      const row = (await findOne(reading, key, true))!;
      const list = row[field] as unknown[];
      const present = new Set(list.map(formOf));
      const changed = add
        ? [...list, ...[...given.values()].filter((value) => !present.has(formOf(value)))]
        : list.filter((value) => !given.has(formOf(value)));
      if (changed.length === list.length) return list;

      // Prisma reads a NULL column as an empty list.
      const same = [list, ...(list.length ? [] : [null])].map((equals) => ({
        [field]: { equals },
      }));
      const { count } = await model.updateMany({
        where: narrowed(where, equalTo(columns, keyOfRow(columns, row)), { OR: same }),
        data: { [field]: changed },
      });
      if (count) return changed;

      const now = JSON.stringify([...present]);
      idle = now === seen ? idle + 1 : 0;
      seen = now;
      await new Promise((wake) => setTimeout(wake, Math.random() * Math.min(2 ** tries, 100)));
    }
    throw new Error(
      `${table.name}: "${field}" can be read but not written. Check for an extension or policy that filters updates.`,
    );
  });
}

function listColumn({ name, schema, columns }: Table, field: string): Column {
  if (schema.provider !== "postgresql") {
    throw new TypeError(
      `${name}: lists of references need PostgreSQL, and this is ${schema.provider}. Use a join table.`,
    );
  }
  if (!columns[field]?.list) throw new TypeError(`${name}: "${field}" is not a scalar list.`);
  return columnFor(schema, name, field);
}

function listValues(table: Table, column: Column, items: unknown, of: AnyIdentity | undefined) {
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

/** A record is stored as its id, or as its param when its key is composite. */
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
