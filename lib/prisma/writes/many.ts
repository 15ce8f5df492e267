import type { Fields } from "../../core/fields.ts";
import type { Delegate } from "../client/delegate.ts";
import { known, lazy } from "../client/promises.ts";
import { leavesTransaction, staysInTransaction, transaction } from "../client/transactions.ts";
import { findEach } from "../reads/find.ts";
import type { Call } from "../table/call.ts";
import type { Column } from "../table/column.ts";
import { compareKeys, mayRepeat, readKeys, type Key } from "../table/keys.ts";
import { writeLimits } from "../table/limits.ts";
import { distinctKeys, evenChunks, statementsFor } from "../table/statements.ts";
import { storedKey } from "../table/stored-key.ts";
import { unlessUnfitKey } from "../table/unfit-text.ts";
import { narrowed, noRow } from "../table/where.ts";
import { anchorOf, readingOnly } from "./anchor.ts";
import { keepingKey } from "./rekey.ts";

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
      ? write.send(model, narrowed(model, args.where, only))
      : lazy(model.$name, () => inSteps(call, write, filters));
  return unlessUnfitKey(uniqueKey.table, keys, work, readingFirst);
}

/** With no `planned` filters, or where they could hit a row twice, the rows are read first. */
async function inSteps(call: Call, write: BulkWrite, planned: Fields[] | undefined) {
  const { uniqueKey, args } = call;
  const none = noRow(uniqueKey.columns);
  const isAtomic = await staysInTransaction(call.model, [
    (probed) => write.send(probed, none),
    (probed) => probed.findMany({ where: none }),
  ]);

  async function run(model: Delegate) {
    const isPlanned = planned && !(isAtomic && write.mayHitTwice);
    const filters = isPlanned ? planned : await filtersOfRows({ ...call, model }, write.keys);
    if (!isAtomic && filters.length > 1) {
      const why = `these ${write.keys.length} keys take ${filters.length} statements`;
      throw leavesTransaction(model.$name, why, "Pass fewer keys at a time");
    }
    let count = 0;
    for (const filter of filters) {
      count += (await write.send(model, narrowed(model, args.where, filter))).count;
    }
    return { count };
  }
  // Prisma's five seconds would cut a long list short.
  const timeout = 60_000 + 10 * write.keys.length;
  return isAtomic ? transaction(call.model, run, { timeout }) : run(call.model);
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
function filtersFor(call: Call, columns: readonly Column[], keys: readonly Key[]): Fields[] {
  const limits = writeLimits(call);
  const sorted = keys.toSorted(compareKeys(columns));
  const together = statementsFor(columns, sorted, limits);
  if (together.length < 2) return together.map(({ filter }) => filter);
  const runs = evenChunks(sorted, Math.max(Math.floor(limits.parameters / columns.length), 1));
  return runs.flatMap((run) => statementsFor(columns, run, limits)).map(({ filter }) => filter);
}
