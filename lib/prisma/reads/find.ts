import { describe } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { sourceFields } from "../../core/identity.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { isForeignText } from "../client/failures.ts";
import { concurrencyOf } from "../client/in-parallel.ts";
import { known, lazy, recovering } from "../client/promises.ts";
import type { Call } from "../model/call.ts";
import { AmbiguousKeyError, MissingRowsError } from "../model/errors.ts";
import {
  checkedList,
  mayBeForeignText,
  mayRepeat,
  readKey,
  readKeys,
  type Key,
} from "../model/keys.ts";
import { readLimits } from "../model/limits.ts";
import { loadsRelations, selecting } from "../model/selection.ts";
import type { Lookup } from "../model/table.ts";
import { equalTo, narrowed, noRow } from "../model/where.ts";
import { matchKeys } from "./match-keys.ts";
import { wideStatements } from "./wide-statements.ts";

export function keyFromParam({ lookup, args }: Call, param: unknown): Key | null {
  const fields = lookup.identity.fromParam(param);
  return fields && readKey(lookup, fields, args.where);
}

// These use `findFirst`: Prisma merges `findUnique` calls of one tick, and then matches rows wrongly.

export function findOne(call: Call, key: Key | null): Promise<Fields | null> {
  const { model, lookup, args } = call;
  if (!key) return known(null, () => model.findFirst({ ...args, where: noRow(lookup.columns) }));
  const query = queryFor(call, key);
  const found = mayRepeat(lookup, key) ? onlyRow(model, lookup, query) : model.findFirst(query);
  return unlessForeignText(lookup, [key], found, () => Promise.resolve(null));
}

export function findOneOrThrow(call: Call, key: Key | null): Promise<Fields> {
  const { model, lookup } = call;
  if (!key) return notFound(call);
  if (mayRepeat(lookup, key)) {
    return lazy(model.$name, async () => (await findOne(call, key)) ?? notFound(call));
  }
  const found = model.findFirstOrThrow(queryFor(call, key));
  return unlessForeignText(lookup, [key], found, () => notFound(call));
}

function queryFor({ model, lookup, args }: Call, key: Key): Args {
  return { ...args, where: narrowed(model, args.where, equalTo(lookup.columns, key)) };
}

/** For a key that several rows may have. */
export function onlyRow(
  model: Delegate,
  { identity }: Lookup,
  query: Args,
): Promise<Fields | null> {
  return lazy(model.$name, async () => {
    // A view takes no `take` without an order.
    const orderBy = identity.fields.map((field) => ({ [field]: "asc" }));
    const [row = null, another] = await model.findMany({ ...query, orderBy, take: 2 });
    if (another) throw new AmbiguousKeyError(model.$name, identity.fields);
    return row;
  });
}

/** Has Prisma raise its own P2025, so that callers handle one kind of error. */
export function notFound({ model, lookup }: Call): Promise<Fields> {
  return model.findFirstOrThrow({ where: noRow(lookup.columns) });
}

/** Falls back when the database refuses a key as text that its column can't hold. */
export function unlessForeignText<T>(
  { table }: Lookup,
  keys: readonly Key[],
  query: Promise<T>,
  fallback: () => Promise<T>,
): Promise<T> {
  if (!keys.some((key) => mayBeForeignText(table, key))) return query;
  return recovering(query, (error) => (isForeignText(error) ? fallback() : Promise.reject(error)));
}

export async function findEach({ model, lookup, args }: Call, keys: readonly (Key | null)[]) {
  const { table, columns, isPartial } = lookup;
  const selection = selecting(model, args, columns);
  const limits = readLimits(model, table, args);
  const fetch = (filter: Fields) =>
    model.findMany({ ...selection.args, where: narrowed(model, args.where, filter) });
  // A row that was not asked for is cheap, but its relations may not be.
  const firstTry = loadsRelations(table, args)
    ? undefined
    : (open: readonly Key[]) => wideStatements(model, lookup, open, limits);
  const concurrency = concurrencyOf(model);
  const search = {
    name: table.name,
    table,
    columns,
    isPartial,
    limits,
    fetch,
    firstTry,
    concurrency,
  };
  const rows = await matchKeys(search, keys);
  if (selection.args === args) return rows;
  const asked = new Map([...new Set(rows)].map((row) => [row, row && selection.asAsked(row)]));
  return rows.map((row) => asked.get(row) ?? null);
}

export function findMany(call: Call, sources: unknown, orThrow = false) {
  const { model, lookup, args } = call;
  const keys = readKeys(lookup, sources, args.where);
  return lazy(model.$name, async () => {
    const rows = await findEach(call, keys);
    if (!orThrow || !rows.includes(null)) return rows;
    const missing = checkedList(model.$name, sources).filter((_, at) => !rows[at]);
    throw new MissingRowsError(model.$name, missing, (source) => label(lookup, source));
  });
}

function label({ identity }: Lookup, source: unknown): string {
  const fields = sourceFields(identity, source);
  return `(${identity.fields.map((field) => describe(fields[field])).join(", ")})`;
}
