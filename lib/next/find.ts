import type { Fields } from "../core/fields.ts";
import type { Address, FinderContext } from "../routes/finder-types.ts";
import { ifWritable } from "../routes/paths.ts";
import { TooManyKeysError } from "./errors.ts";
import type { Records } from "./records.ts";

export const DEFAULT_LIMIT = 10_000;

export async function findAt(
  { lookups, scoping }: Records,
  address: Address | null,
  context: FinderContext,
): Promise<object | null> {
  const whole = address && (await scoping(context))(address);
  return (whole && (await lookups.find(whole, context))) ?? null;
}

/** The row that an untrusted param names, or null. */
export function findByParam(records: Records, param: unknown, context: FinderContext) {
  const key = records.identity.fromParam(param);
  return findAt(records, key && { key, parents: [] }, context);
}

/** One entry for each param, in order, from one lookup. */
export async function findByParams(
  records: Records,
  params: readonly unknown[],
  context: FinderContext,
  limit = DEFAULT_LIMIT,
): Promise<unknown[]> {
  const { identity } = records;
  const distinct = distinctUpTo(params, limit);
  if (!distinct) throw new TooManyKeysError(identity.name, limit);
  const scoped = await records.scoping(context);
  const keys = new Map<unknown, Fields>();
  for (const param of distinct) {
    const key = identity.fromParam(param);
    const whole = key && scoped({ key, parents: [] });
    if (whole) keys.set(param, whole.key);
  }
  const rows = await findAll(records, [...keys.values()], context);
  const byParam = new Map([...keys.keys()].map((param, at) => [param, rows[at]]));
  return params.map((param) => byParam.get(param) ?? null);
}

/** Null as soon as there are more than `limit`. */
export function distinctUpTo<Item>(items: readonly Item[], limit: number): Item[] | null {
  const distinct = new Set<Item>();
  for (const item of items) if (distinct.add(item).size > limit) return null;
  return [...distinct];
}

async function findAll(
  { identity, lookups }: Records,
  keys: Fields[],
  context: FinderContext,
): Promise<readonly unknown[]> {
  if (lookups.findMany && keys.length) {
    const rows = await lookups.findMany(keys, context);
    if (rows.length === keys.length) return rows;
    throw new TypeError(
      `${identity.name}: findMany gave ${rows.length} entries for ${keys.length} keys. Give one entry for each key, with null for a miss.`,
    );
  }
  const rows: unknown[] = [];
  for (const key of keys) rows.push(await lookups.find({ key, parents: [] }, context));
  return rows;
}

/** Two params can name one row, as `ann` and `Ann` do in a `citext`. Its own key tells, if it was selected. */
export function distinctRows({ identity }: Records, rows: readonly unknown[]): unknown[] {
  const byKey = new Map<unknown, unknown>();
  for (const row of rows) {
    const key = ifWritable(() => identity.toParam(row)) ?? row;
    if (!byKey.has(key)) byKey.set(key, row);
  }
  return [...byKey.values()];
}
