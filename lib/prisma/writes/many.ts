import type { Fields } from "../../core/fields.ts";
import { retrying } from "../../engine/writes/retry.ts";
import type { Column } from "../../store/table/column.ts";
import { distinctKeys } from "../../store/table/key-map.ts";
import { mayRepeat, type Key } from "../../store/table/keys.ts";
import { anchorOf } from "../../store/table/unique-keys.ts";
import { atomicityOf, leavesTransaction } from "../client/atomicity.ts";
import { isInTransaction, type Delegate } from "../client/delegate.ts";
import { requireSerializable, SERIALIZABLE } from "../client/isolation.ts";
import { sumOfCounts, timeFor, together } from "../client/transactions.ts";
import { hasOtherExtensions } from "../private/client-fields.ts";
import { isWriteConflict } from "../private/failures.ts";
import { keepsAnd } from "../private/probes.ts";
import { chosen, known, lazy } from "../private/promises.ts";
import { keyAsStored } from "../private/result-proxy.ts";
import { findEach } from "../reads/find.ts";
import { keysInCall, type KeyCall } from "../table/call.ts";
import { writeLimits } from "../table/limits.ts";
import { filtersOfWrite } from "../table/statements.ts";
import { unlessUnfitKey } from "../table/unfit-text.ts";
import { narrowed, narrowedOnce, noneOf, noRow } from "../table/where.ts";
import { readingOnly } from "./anchor.ts";
import { dropsConditions, retried, serialised, TESTED_APART } from "./races.ts";
import { keepingKey } from "./rekey.ts";

interface BulkWrite {
  readonly keys: readonly Key[];
  send(model: Delegate, where: Fields): Promise<{ count: number }>;
  /** Whether a later statement could hit a row again, by another spelling or by its new key. */
  readonly mayHitTwice: boolean;
}

export function updateMany(call: KeyCall, sources: unknown) {
  const { uniqueKey, args } = call;
  const keys = distinctKeys(uniqueKey.columns, keysInCall(call, sources));
  const isRekey = args.rekey === true;
  const data = isRekey || !keys.length ? args.data : keepingKey(uniqueKey, keys, args.data);
  return writeByKeys(call, {
    keys,
    send: (model, where) => model.updateMany({ data, where }),
    mayHitTwice: isRekey || uniqueKey.columns.some(({ part }) => part.kind === "string"),
  });
}

export function deleteMany(call: KeyCall, sources: unknown) {
  const { uniqueKey } = call;
  return writeByKeys(call, {
    keys: distinctKeys(uniqueKey.columns, keysInCall(call, sources)),
    send: (model, where) => model.deleteMany({ where }),
    mayHitTwice: false,
  });
}

/** One statement where the keys fit, since that is atomic under any extension. */
function writeByKeys(call: KeyCall, write: BulkWrite) {
  const { model, uniqueKey, args } = call;
  const { keys } = write;
  if (!keys.length) return known({ count: 0 }, () => write.send(model, noRow(uniqueKey.columns)));

  const readingFirst = () => writeInSteps(call, write, undefined);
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

function inOneStatement(call: KeyCall, write: BulkWrite, where: Fields) {
  const send = (model: Delegate) => write.send(model, where);
  return mayLoseCondition(call)
    ? serialised(call.model, call.uniqueKey.table, send)
    : retried(call.model, send);
}

function mayLoseCondition({ uniqueKey, args }: KeyCall): boolean {
  return Boolean(args.where) && dropsConditions(uniqueKey.table);
}

/** Keys that are too many to state twice still fit one statement, unless an extension drops its `AND`. */
async function forLongList(call: KeyCall, write: BulkWrite, filters: Fields[]) {
  const { model, uniqueKey, args } = call;
  const [whole, rest] = hasOtherExtensions(model)
    ? filtersFor(call, uniqueKey.columns, write.keys, 1)
    : [];
  return whole &&
    !rest &&
    (await keepsAnd(noneOf(uniqueKey.table), (none) => write.send(model, none)))
    ? () => inOneStatement(call, write, narrowedOnce(args.where, whole))
    : () => lazy(model.$name, () => writeInSteps(call, write, filters));
}

/** With no `planned` filters, or where they could hit a row twice, the rows are read first. */
async function writeInSteps(call: KeyCall, write: BulkWrite, planned: Fields[] | undefined) {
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
  const options = { ...timeFor(write.keys.length), ...(mayLoseCondition(call) && SERIALIZABLE) };
  const run = () => together(model, atomicity, sends, options);
  return sumOfCounts(await (isInTransaction(model) ? run() : retrying(run, isWriteConflict)));
}

/** Filters that name each existing row once, as it is stored. */
async function filtersOfRows(call: KeyCall, keys: readonly Key[]): Promise<Fields[]> {
  const { model, uniqueKey } = call;
  const { columns } = keys.some((key) => mayRepeat(uniqueKey, key))
    ? anchorOf(uniqueKey.table)
    : uniqueKey;
  const rows = await findEach(readingOnly(call, [...columns, ...uniqueKey.columns]), keys);
  const stored = rows.map((row) => row && keyAsStored(model.$name, columns, row));
  return filtersFor(call, columns, distinctKeys(columns, stored));
}

function filtersFor(
  { model, uniqueKey, args }: KeyCall,
  columns: readonly Column[],
  keys: readonly Key[],
  copies?: number,
) {
  return filtersOfWrite(columns, keys, writeLimits(model, uniqueKey.table, args, copies));
}
