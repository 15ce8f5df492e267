import type { Fields } from "../../core/fields.ts";
import { atomicityOf, leavesTransaction } from "../client/atomicity.ts";
import { hasOtherExtensions, isInTransaction, type Delegate } from "../client/delegate.ts";
import { requireSerializable, SERIALIZABLE } from "../client/isolation.ts";
import { chosen, known, lazy } from "../client/promises.ts";
import { together, type TransactionOptions } from "../client/transactions.ts";
import { findEach } from "../reads/find.ts";
import type { Call } from "../table/call.ts";
import type { Column } from "../table/column.ts";
import { compareKeys, mayRepeat, readKeys, type Key } from "../table/keys.ts";
import { writeLimits } from "../table/limits.ts";
import { distinctKeys, evenChunks, statementsFor } from "../table/statements.ts";
import { storedKey } from "../table/stored-key.ts";
import { unlessUnfitKey } from "../table/unfit-text.ts";
import { keepsAnd, narrowed, narrowedOnce, noRow } from "../table/where.ts";
import { anchorOf, readingOnly } from "./anchor.ts";
import { dropsConditions, retried, serialised, TESTED_APART } from "./races.ts";
import { keepingKey } from "./rekey.ts";
import { retrying } from "./retry.ts";

interface BulkWrite {
  readonly keys: readonly Key[];
  send(model: Delegate, where: Fields): Promise<{ count: number }>;
  /** Whether a later statement could hit a row again, by another spelling or by its new key. */
  readonly mayHitTwice: boolean;
}

export function updateMany(call: Call, sources: unknown) {
  const { uniqueKey, args } = call;
  const keys = distinctKeys(uniqueKey.columns, readKeys(uniqueKey, sources, args.where));
  const isRekey = args.rekey === true;
  const data = isRekey || !keys.length ? args.data : keepingKey(uniqueKey, keys, args.data);
  return writeMany(call, {
    keys,
    send: (model, where) => model.updateMany({ data, where }),
    mayHitTwice: isRekey || uniqueKey.columns.some(({ part }) => part.kind === "string"),
  });
}

export function deleteMany(call: Call, sources: unknown) {
  const { uniqueKey, args } = call;
  return writeMany(call, {
    keys: distinctKeys(uniqueKey.columns, readKeys(uniqueKey, sources, args.where)),
    send: (model, where) => model.deleteMany({ where }),
    mayHitTwice: false,
  });
}

/** One statement where the keys fit, since that is atomic under any extension. */
function writeMany(call: Call, write: BulkWrite) {
  const { model, uniqueKey, args } = call;
  const { keys } = write;
  if (!keys.length) return known({ count: 0 }, () => write.send(model, noRow(uniqueKey.columns)));

  const readingFirst = () => inSteps(call, write, undefined);
  // Only a read can tell whether such a key names one row or several.
  if (keys.some((key) => mayRepeat(uniqueKey, key))) return lazy(model.$name, readingFirst);

  const filters = filtersFor(call, uniqueKey.columns, keys);
  const [only] = filters;
  const work =
    only && filters.length === 1
      ? inOneStatement(call, write, narrowed(model, args.where, only))
      : chosen(() => forLongList(call, write, filters));
  return unlessUnfitKey(uniqueKey.table, keys, work, readingFirst);
}

function inOneStatement(call: Call, write: BulkWrite, where: Fields) {
  const send = (model: Delegate) => write.send(model, where);
  return mayLoseCondition(call)
    ? serialised(call.model, call.uniqueKey.table, send)
    : retried(call.model, send);
}

function mayLoseCondition({ uniqueKey, args }: Call): boolean {
  return Boolean(args.where) && dropsConditions(uniqueKey.table);
}

/** Keys that are too many to state twice still fit one statement, unless an extension drops its `AND`. */
async function forLongList(call: Call, write: BulkWrite, filters: Fields[]) {
  const { model, uniqueKey, args } = call;
  const [whole, rest] = hasOtherExtensions(model)
    ? filtersFor(call, uniqueKey.columns, write.keys, writeLimits(call, 1))
    : [];
  return whole && !rest && (await keepsAnd(uniqueKey.table, (none) => write.send(model, none)))
    ? () => inOneStatement(call, write, narrowedOnce(args.where, whole))
    : () => lazy(model.$name, () => inSteps(call, write, filters));
}

/** With no `planned` filters, or where they could hit a row twice, the rows are read first. */
async function inSteps(call: Call, write: BulkWrite, planned: Fields[] | undefined) {
  const { model, uniqueKey, args } = call;
  if (mayLoseCondition(call) && isInTransaction(model))
    await requireSerializable(model, uniqueKey.table.schema, TESTED_APART);
  const atomicity = await atomicityOf(model, [
    (probed) => write.send(probed, noRow(uniqueKey.columns)),
  ]);
  const isPlanned = planned && !(write.mayHitTwice && atomicity !== "none");
  const filters = isPlanned ? planned : await filtersOfRows(call, write.keys);
  if (atomicity === "none" && filters.length > 1) {
    const reason = `these ${write.keys.length} keys take ${filters.length} statements`;
    throw leavesTransaction(model, reason, "Pass fewer keys at a time");
  }
  const sends = filters.map(
    (filter) => (joined: Delegate) => write.send(joined, narrowed(joined, args.where, filter)),
  );
  const options = { ...timeFor(write.keys), ...(mayLoseCondition(call) && SERIALIZABLE) };
  const run = () => together(model, atomicity, sends, options);
  return totalOf(await (isInTransaction(model) ? run() : retrying(run)));
}

/** Prisma's five seconds would cut a long list short. */
export function timeFor(rows: { readonly length: number }): TransactionOptions {
  return { timeout: 60_000 + 10 * rows.length };
}

export function totalOf(results: readonly { count: number }[]) {
  return { count: results.reduce((sum, { count }) => sum + count, 0) };
}

/** Filters that name each existing row once, as it is stored. */
async function filtersOfRows(call: Call, keys: readonly Key[]): Promise<Fields[]> {
  const { model, uniqueKey } = call;
  const { columns } = keys.some((key) => mayRepeat(uniqueKey, key))
    ? anchorOf(uniqueKey)
    : uniqueKey;
  const rows = await findEach(readingOnly(call, [...columns, ...uniqueKey.columns]), keys);
  const stored = rows.map((row) => row && storedKey(model.$name, columns, row));
  return filtersFor(call, columns, distinctKeys(columns, stored));
}

/** A filter for each statement. Keys go in one order, so that two writes don't deadlock. */
export function filtersFor(
  call: Call,
  columns: readonly Column[],
  keys: readonly Key[],
  limits = writeLimits(call),
): Fields[] {
  const sorted = keys.toSorted(compareKeys(columns));
  const atOnce = statementsFor(columns, sorted, limits);
  if (atOnce.length < 2) return atOnce.map(({ filter }) => filter);
  const runs = evenChunks(sorted, Math.max(Math.floor(limits.parameters / columns.length), 1));
  return runs.flatMap((run) => statementsFor(columns, run, limits)).map(({ filter }) => filter);
}
