import type { Fields } from "../core/fields.ts";
import type { FinderContext, Purpose } from "../finder/finder-types.ts";
import { ifWritable } from "../routes/paths.ts";
import type { Binding } from "./binding.ts";
import { TooManyKeysError } from "./errors.ts";
import { withEverySegment } from "./segments.ts";

export const DEFAULT_LIMIT = 10_000;

/** The row that an untrusted param names, or null. */
export async function findByParam(
  { identity, door }: Binding,
  param: unknown,
  context: FinderContext,
) {
  const key = identity.fromParam(param);
  return key && door.find({ key, parents: [] }, context);
}

/** One entry for each param, in order, from one lookup. */
export async function findByParams(
  { identity, door }: Binding,
  params: readonly unknown[],
  context: FinderContext,
  limit = DEFAULT_LIMIT,
): Promise<unknown[]> {
  const distinct = distinctUpTo(params, limit);
  if (!distinct) throw new TooManyKeysError(identity.name, limit);
  const keys = new Map<unknown, Fields>();
  for (const param of distinct) {
    const key = identity.fromParam(param);
    if (key) keys.set(param, key);
  }
  const rows = await door.findMany([...keys.values()], context);
  const byParam = new Map([...keys.keys()].map((param, at) => [param, rows[at]]));
  return params.map((param) => byParam.get(param) ?? null);
}

/** The same resource among the rows that match a call's `where`, if it has one. */
export function narrowedBy(binding: Binding, where: unknown): Binding {
  return where === undefined ? binding : { ...binding, door: binding.door.narrowed(where) };
}

/** The context of a `find` that the app calls itself. */
export async function contextOfCall(
  binding: Binding,
  { params = {}, intent = "read" }: { params?: FinderContext["params"]; intent?: Purpose } = {},
): Promise<FinderContext> {
  const context = await binding.contextFor(params, intent);
  // Another key is often used away from the route's pages, so it needs only the segments that are read.
  return binding.isOtherKey ? context : withEverySegment(context);
}

/** Null as soon as there are more than `limit`. */
export function distinctUpTo<Item>(items: readonly Item[], limit: number): Item[] | null {
  const distinct = new Set<Item>();
  for (const item of items) if (distinct.add(item).size > limit) return null;
  return [...distinct];
}

/** Two params can name one row, as `ann` and `Ann` do in a `citext`. Its own key tells, if it was selected. */
export function distinctRows({ identity }: Binding, rows: readonly unknown[]): unknown[] {
  const byKey = new Map<unknown, unknown>();
  for (const row of rows) {
    const key = ifWritable(() => identity.toParam(row)) ?? row;
    if (!byKey.has(key)) byKey.set(key, row);
  }
  return [...byKey.values()];
}
