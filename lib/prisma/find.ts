import type { Fields } from "../core/codec.ts";
import { describe } from "../core/errors.ts";
import { isInTransaction, type Args, type Delegate } from "./delegate.ts";
import { AmbiguousKeyError, MissingRowsError } from "./errors.ts";
import { hasNullPart, readKey, readKeys, type Key } from "./keys.ts";
import { matchKeys } from "./match-keys.ts";
import { known, lazy } from "./promises.ts";
import { maxRows, selecting } from "./selection.ts";
import { limitsFor } from "./statements.ts";
import type { Lookup } from "./table.ts";
import { countConditions, equalTo, narrowed, nothing } from "./where.ts";
import { wideStatements } from "./wide-statements.ts";

/** One call of a by-key method. */
export interface Call {
  readonly model: Delegate;
  readonly lookup: Lookup;
  /** The caller's arguments, less `by`. Their `where` is checked. */
  readonly args: Args;
}

export function keyFromParam({ lookup, args }: Call, param: unknown): Key | null {
  const fields = lookup.identity.fromParam(param);
  return fields && readKey(lookup, fields, args.where);
}

/** Uses `findFirst`: Prisma merges `findUnique` calls of one tick, and then matches rows wrongly. */
export function findOne({ model, lookup, args }: Call, key: Key | null, orThrow = false) {
  const filter = key ? equalTo(lookup.columns, key) : nothing(lookup.columns);
  const query = { ...args, where: narrowed(args.where, filter) };
  if (key && hasNullPart(lookup, key)) {
    return lazy(model.$name, async () => {
      const [row, another] = await model.findMany({ ...query, take: 2 });
      if (another) throw new AmbiguousKeyError(model.$name, lookup.identity.fields);
      return row ?? (orThrow ? notFound({ model, lookup, args }) : null);
    });
  }
  if (orThrow) return model.findFirstOrThrow(query);
  return key ? model.findFirst(query) : known(null, () => model.findFirst(query));
}

/** Has Prisma raise its own P2025, so that callers handle one kind of error. */
export function notFound({ model, lookup }: Call): Promise<Fields> {
  return model.findFirstOrThrow({ where: nothing(lookup.columns) });
}

export async function findEach({ model, lookup, args }: Call, keys: readonly (Key | null)[]) {
  const { table, columns } = lookup;
  const selection = selecting(model, args, columns);
  const limits = limitsFor(table, countConditions(table.name, args.where), maxRows(table, args));
  const fetch = (filter: Fields) =>
    model.findMany({ ...selection.args, where: narrowed(args.where, filter) });
  const firstTry = (open: readonly Key[]) => wideStatements(model, lookup, open, limits);
  // A transaction has one connection.
  const concurrency = isInTransaction(model) ? 1 : 4;
  const search = { name: table.name, columns, limits, fetch, firstTry, concurrency };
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
    const missing = (sources as unknown[]).filter((_, at) => !rows[at]);
    throw new MissingRowsError(model.$name, missing, (source) => label(lookup, source));
  });
}

function label({ identity }: Lookup, source: unknown): string {
  const values = Array.isArray(source)
    ? source
    : identity.fields.map((field) => (source as Fields)[field]);
  return `(${values.map(describe).join(", ")})`;
}
