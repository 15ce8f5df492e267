import { describe } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { sourceFields } from "../../core/identity.ts";
import { matchKeys } from "../../store/match-keys.ts";
import { AmbiguousKeyError } from "../../store/table/errors.ts";
import { checkedList, mayRepeat, type Key } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import { concurrencyOf, type Args, type Delegate } from "../client/delegate.ts";
import { isMissingRow } from "../private/failures.ts";
import { known, lazy, outsideBatch, recovering } from "../private/promises.ts";
import { keyInCall, keysInCall, type KeyCall } from "../table/call.ts";
import { mayMissByFormat, refuseOtherFormats } from "../table/date-formats.ts";
import { readLimits } from "../table/limits.ts";
import { loadsRelations, selecting } from "../table/selection.ts";
import type { Statement } from "../table/statements.ts";
import { nothingFound, unlessUnfitKey } from "../table/unfit-text.ts";
import { equalTo, narrowed, noRow } from "../table/where.ts";
import { MissingRowsError } from "./missing-rows.ts";
import { searchBy } from "./search.ts";
import { wideStatements } from "./wide-statements.ts";

export function keyFromParam(call: KeyCall, param: unknown): Key | null {
  const fields = call.uniqueKey.identity.fromParam(param);
  return fields && keyInCall(call, fields, true);
}

// These use `findFirst`: Prisma merges `findUnique` calls of one tick, and then matches rows wrongly.

export function findOne(call: KeyCall, key: Key | null): Promise<Fields | null> {
  const { model, uniqueKey, args } = call;
  if (!key) return known(null, () => model.findFirst({ ...args, where: noRow(uniqueKey.columns) }));
  const query = queryFor(call, key);
  const found = mayRepeat(uniqueKey, key)
    ? onlyRow(model, uniqueKey, query)
    : model.findFirst(query);
  if (mayMissByFormat(uniqueKey)) {
    const checked = async () => (await found) ?? refuseOtherFormats(call, [key]).then(nothingFound);
    return outsideBatch(checked, () => found);
  }
  return unlessUnfitKey(uniqueKey.table, [key], found, nothingFound);
}

export function findOneOrThrow(call: KeyCall, key: Key | null): Promise<Fields> {
  const { model, uniqueKey } = call;
  if (!key) return notFound(call);
  if (mayRepeat(uniqueKey, key)) {
    return lazy(model.$name, async () => (await findOne(call, key)) ?? notFound(call));
  }
  const found = model.findFirstOrThrow(queryFor(call, key));
  if (mayMissByFormat(uniqueKey)) {
    return recovering(found, async (error) => {
      if (isMissingRow(error)) await refuseOtherFormats(call, [key]);
      throw error;
    });
  }
  return unlessUnfitKey(uniqueKey.table, [key], found, () => notFound(call));
}

function queryFor({ model, uniqueKey, args }: KeyCall, key: Key): Args {
  return { ...args, where: narrowed(model, args.where, equalTo(uniqueKey.columns, key)) };
}

/** For a key that several rows may have. */
export function onlyRow(
  model: Delegate,
  { identity }: UniqueKey,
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
export function notFound({ model, uniqueKey }: KeyCall): Promise<Fields> {
  return model.findFirstOrThrow({ where: noRow(uniqueKey.columns) });
}

export async function findEach(call: KeyCall, keys: readonly (Key | null)[]) {
  const { model, uniqueKey, args } = call;
  const { table, columns, isPartial } = uniqueKey;
  const selection = selecting(model, args, columns);
  const limits = readLimits(model, table, args);
  const fetch = (filter: Fields) =>
    model.findMany({ ...selection.args, where: narrowed(model, args.where, filter) });
  // A row that was not asked for is cheap, but its relations may not be.
  const firstTry = loadsRelations(table, args)
    ? undefined
    : (open: readonly Key[]) =>
        unlessUnfitKey<Statement[] | null>(
          table,
          open,
          wideStatements(model, uniqueKey, open, limits),
          nothingFound,
        );
  const concurrency = concurrencyOf(model);
  const search = { ...searchBy(table, columns, limits, fetch), isPartial, firstTry, concurrency };
  const rows = await matchKeys(search, keys);
  if (mayMissByFormat(uniqueKey))
    await refuseOtherFormats(
      call,
      keys.map((key, at) => (rows[at] ? null : key)),
    );
  if (selection.args === args) return rows;
  const asked = new Map([...new Set(rows)].map((row) => [row, row && selection.asAsked(row)]));
  return rows.map((row) => asked.get(row) ?? null);
}

export function findMany(call: KeyCall, sources: unknown, orThrow = false) {
  const { model, uniqueKey } = call;
  const keys = keysInCall(call, sources);
  return lazy(model.$name, async () => {
    const rows = await findEach(call, keys);
    if (!orThrow || !rows.includes(null)) return rows;
    const missing = checkedList(model.$name, sources).filter((_, at) => !rows[at]);
    throw new MissingRowsError(model.$name, missing, (source) => label(uniqueKey, source));
  });
}

function label({ identity }: UniqueKey, source: unknown): string {
  const fields = sourceFields(identity, source);
  return `(${identity.fields.map((field) => describe(fields[field])).join(", ")})`;
}
