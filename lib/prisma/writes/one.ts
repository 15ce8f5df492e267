import type { Fields } from "../../core/codec.ts";
import { InvalidKeyError } from "../../core/errors.ts";
import { checkedSource } from "../../core/identity.ts";
import type { Column } from "../column.ts";
import type { Args } from "../delegate.ts";
import { findOne, notFound, type Call } from "../find.ts";
import { hasNullPart, keyOfRow, readKey, type Key } from "../keys.ts";
import { atomically, lazy } from "../promises.ts";
import type { Lookup } from "../table.ts";
import { equalTo, narrowed, selectorOf, uniqueWhere } from "../where.ts";
import { keepingKey } from "./rekey.ts";

/** Prisma demands the `name:` of a one-field key in a unique `where`, and then refuses it. */
function isSelectable(selector: string, fields: readonly string[]): boolean {
  return fields.length > 1 || selector === fields[0];
}

/** Whether Prisma's `update`, `upsert` and `delete` take this key as it is. */
function isDirect(lookup: Lookup, key: Key): boolean {
  return !hasNullPart(lookup, key) && isSelectable(lookup.selector, lookup.identity.fields);
}

/** A unique key that is never null. A write through it can't reach a second row. */
export function anchorOf({ table }: Lookup): Lookup {
  const [name] =
    Object.entries(table.keys).find(
      ([selector, fields]) =>
        isSelectable(selector, fields) && !fields.some((field) => table.columns[field]!.nullable),
    ) ?? [];
  if (name) return table.lookup(name);
  throw new TypeError(
    `${table.name}: this write needs a unique key that is never null and, if it has one field, has no \`name:\`.`,
  );
}

/** The same call, reading only these columns. */
export function readingOnly(call: Call, columns: readonly Column[]): Call {
  const select = Object.fromEntries(columns.map(({ field }) => [field, true]));
  return { ...call, args: { ...(call.args.where && { where: call.args.where }), select } };
}

/** The `where` for the one row that has this key, or null. Throws if there are several. */
async function whereOfRow(call: Call, key: Key): Promise<Fields | null> {
  const anchor = anchorOf(call.lookup);
  const row = await findOne(readingOnly(call, anchor.columns), key);
  const where = narrowed(call.args.where, equalTo(call.lookup.columns, key));
  return row && uniqueWhere(anchor, keyOfRow(anchor.columns, row), where);
}

function writeOne(call: Call, key: Key | null, write: (where: Fields) => Promise<Fields>) {
  const { model, lookup, args } = call;
  if (!key) return notFound(call);
  if (isDirect(lookup, key)) return write(uniqueWhere(lookup, key, args.where));
  return lazy(model.$name, async () => {
    const where = await whereOfRow(call, key);
    return where ? write(where) : notFound(call);
  });
}

export function updateOne(call: Call, source: unknown) {
  const { rekey, ...args }: Args = call.args;
  const key = readKey(call.lookup, source, args.where);
  const data = rekey === true || !key ? args.data : keepingKey(call.lookup, [key], args.data);
  return writeOne(call, key, (where) => call.model.update({ ...args, data, where }));
}

export function deleteOne(call: Call, source: unknown) {
  const key = readKey(call.lookup, source, call.args.where);
  return writeOne(call, key, (where) => call.model.delete({ ...call.args, where }));
}

export function upsertOne(call: Call, source: unknown) {
  const { model, lookup } = call;
  const { rekey, where, create: given, update: changes, ...args }: Args = call.args;
  const key = readKey(lookup, normalized(lookup, source), where);
  if (!key) {
    throw new InvalidKeyError(model.$name, "no row can have this key. Check the columns' types.");
  }
  const update = rekey === true ? changes : keepingKey(lookup, [key], changes);
  const keyFields = equalTo(lookup.columns, key);
  const rest = keepingKey(lookup, [key], { ...keyFields, ...(given as Fields) }, true) as Fields;
  const create = { ...rest, ...keyFields };

  // Only with a bare selector does Prisma use the database's own upsert, which can't race.
  if (!where && isDirect(lookup, key)) {
    const isBare = lookup.columns.length === lookup.identity.fields.length;
    const selector = isBare ? selectorOf(lookup, key) : uniqueWhere(lookup, key);
    return model.upsert({ ...args, where: selector, create, update });
  }
  return lazy(model.$name, async () => {
    const existing = await whereOfRow(call, key);
    if (existing) return model.update({ ...args, where: existing, data: update });
    // A row that `where` would not find is taken back, so an upsert can't write outside its scope.
    const [row] = await atomically(model, [
      model.create({ ...args, data: create }),
      model.findFirstOrThrow({ where: narrowed(where, keyFields) }),
    ]);
    return row!;
  });
}

/** The key as `create` would store it. */
function normalized({ table, identity, columns }: Lookup, source: unknown): unknown {
  if (!table.rules) return source;
  const checked = checkedSource(table.name, identity.fields, source);
  const key = Array.isArray(checked) ? checked : keyOfRow(columns, checked as Fields);
  return table.rules.normalize(equalTo(columns, key));
}
