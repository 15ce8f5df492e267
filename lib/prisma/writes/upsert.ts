import { describe, InvalidKeyError, present } from "../../core/errors.ts";
import { explain } from "../../core/failure.ts";
import type { Fields } from "../../core/fields.ts";
import { sourceFields } from "../../core/identity.ts";
import { conflictOrTakenKey, retrying } from "../../engine/writes/retry.ts";
import { toDatabase } from "../../store/table/column.ts";
import { isUnguarded, keyOfRow, type Key } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import { atomicityOf, leavesTransaction } from "../client/atomicity.ts";
import { isInTransaction, type Delegate, type Send } from "../client/delegate.ts";
import { failureOf } from "../client/failure-kinds.ts";
import { requireSerializable, SERIALIZABLE } from "../client/isolation.ts";
import { inTurn, together, transaction } from "../client/transactions.ts";
import { wouldMatch } from "../filters/would-match.ts";
import { isMissingRow } from "../private/failures.ts";
import { lazy, outsideBatch } from "../private/promises.ts";
import { notFound } from "../reads/find.ts";
import { keyInCall, type KeyCall } from "../table/call.ts";
import { byField, equalTo, narrowed, noRow, selectorOf, uniqueWhere } from "../table/where.ts";
import { isDirect, targetOf } from "./anchor.ts";
import { writeByFilter } from "./by-filter.ts";
import { cleanedForCreate } from "./cleaned-data.ts";
import { withOneWinner, type WriteOfOne } from "./races.ts";
import { creatingKey, keepingKey } from "./rekey.ts";

interface Upsert {
  readonly key: Key;
  readonly create: Fields;
  readonly update: unknown;
  /** `select` and its like. */
  readonly selection: Fields;
}

export function upsertByKey(call: KeyCall, source: unknown) {
  const { model, uniqueKey } = call;
  const { rekey, where, create, update, ...selection } = call.args;
  const given = normalized(uniqueKey, source);
  const key = keyInCall(call, given);
  if (!key) throw impossibleKey(uniqueKey, given);
  const upsert = {
    key,
    selection,
    create: creatingKey(uniqueKey, key, create),
    update: rekey === true ? update : keepingKey(uniqueKey, [key], update),
  };
  const attempt = () =>
    !where && isDirect(uniqueKey, key)
      ? byPrisma(call, upsert)
      : lazy(model.$name, () => upsertInSteps(call, upsert));
  // A failure may have ended the caller's transaction, and its snapshot would not show the rival.
  if (isInTransaction(model)) return attempt();
  return outsideBatch(() => retrying(attempt, conflictOrTakenKey({ failureOf })), attempt);
}

function impossibleKey({ table, identity, keyColumns }: UniqueKey, source: unknown): Error {
  const values = sourceFields(identity, source);
  const fields = keyColumns
    .filter((column) => toDatabase(column, values[column.field]) === undefined)
    .map(({ field }) => field);
  const unfit = fields.map((field) => `, since "${field}" can't hold ${describe(values[field])}`);
  const problem = `no row can have this key${unfit[0] ?? ""}. Check the columns' types.`;
  const error = new InvalidKeyError(table.name, problem, fields[0]);
  explain(error, { reason: "invalid", fields });
  return error;
}

/** The key as `create` would store it. */
function normalized({ table, identity, columns }: UniqueKey, source: unknown): unknown {
  if (!table.attributes) return source;
  const key = keyOfRow(columns, sourceFields(identity, source));
  return table.attributes.normalize(byField(columns, key));
}

function byPrisma({ model, uniqueKey }: KeyCall, { key, create, update, selection }: Upsert) {
  // Only with a bare selector can Prisma use the database's own upsert.
  const isBare = uniqueKey.columns.length === uniqueKey.identity.fields.length;
  const where = isBare ? selectorOf(uniqueKey, key) : uniqueWhere(model, uniqueKey, key);
  return model.upsert({ ...selection, where, create, update });
}

async function upsertInSteps(call: KeyCall, upsert: Upsert): Promise<Fields> {
  const { model, uniqueKey } = call;
  const updated = await updateExisting(call, upsert);
  if (updated) return updated;

  const none = { where: noRow(uniqueKey.columns) };
  const probes = [
    (probed: Delegate) => probed.findFirst(none),
    (probed: Delegate) => probed.updateMany({ ...none, data: {} }),
  ];
  // An extension may forbid `updateMany`, which this upsert does not need.
  const atomicity = await atomicityOf(model, probes).catch(() => "none" as const);
  if (atomicity === "none") return createInOneStatement(call, upsert);
  const creating = createInScope(call, upsert);
  // MongoDB's unique indexes take a null only once.
  if (!isUnguarded(uniqueKey, upsert.key) || uniqueKey.table.schema.provider === "mongodb")
    return present((await together(model, atomicity, creating))[0]);
  // No unique index will stop a second row with this key, so the isolation level must.
  if (isInTransaction(model))
    await requireSerializable(model, uniqueKey.table.schema, "no index keeps this key unique");
  return transaction(
    model,
    async (tx) =>
      (await updateExisting({ ...call, model: tx }, upsert)) ??
      present((await inTurn(tx, creating))[0]),
    SERIALIZABLE,
  );
}

async function updateExisting(call: KeyCall, { key, update, selection }: Upsert) {
  const target = await targetOf(call, key);
  if (!target) return null;
  try {
    if (!target.isUnique) return await writeByFilter(call, target, update ?? {});
    const write: WriteOfOne = (model, where) => model.update({ ...selection, where, data: update });
    return await (call.args.where
      ? withOneWinner(call, equalTo(call.uniqueKey.columns, key), target.where, write)
      : write(call.model, target.where));
  } catch (error) {
    const hasVanished = isMissingRow(error) && !(await targetOf(call, key));
    if (hasVanished) return null;
    throw error;
  }
}

/** The second statement throws if `where` does not find the new row, and the transaction then undoes it. */
function createInScope(
  { uniqueKey, args }: KeyCall,
  { key, create, selection }: Upsert,
): Send<Fields>[] {
  return [
    (model) => model.create({ ...selection, data: create }),
    (model) =>
      model.findFirstOrThrow({
        where: narrowed(model, args.where, equalTo(uniqueKey.columns, key)),
      }),
  ];
}

/** With no way to undo a row, it is created only if its own values show that `where` finds it. */
function createInOneStatement(call: KeyCall, { key, create, selection }: Upsert) {
  const { model, uniqueKey, args } = call;
  if (isUnguarded(uniqueKey, key)) {
    const why = "no index keeps this key unique, so creating its row takes several statements";
    throw leavesTransaction(model, why, "Upsert by another key");
  }
  const matches = wouldMatch(
    uniqueKey.table,
    args.where,
    cleanedForCreate(uniqueKey.table, create),
  );
  if (matches === undefined) {
    const why = "checking a new row against this `where` takes a second statement";
    const fix = "Keep `where` to plain values that `create` also gives";
    throw leavesTransaction(model, why, fix);
  }
  return matches ? model.create({ ...selection, data: create }) : notFound(call);
}
