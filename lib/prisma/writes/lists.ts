import { describe, InvalidKeyError } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { backOff } from "../../engine/writes/retry.ts";
import type { Column } from "../../store/table/column.ts";
import { comparable, mayRepeat, type Key } from "../../store/table/keys.ts";
import { anchorOf } from "../../store/table/unique-keys.ts";
import { leavesTransaction, staysInTransaction } from "../client/atomicity.ts";
import { lacksSavepoints } from "../client/delegate.ts";
import { transaction } from "../client/transactions.ts";
import { lazy } from "../private/promises.ts";
import { asStored, keyAsStored } from "../private/result-proxy.ts";
import { listOf } from "../private/skip.ts";
import { findOneOrThrow } from "../reads/find.ts";
import { keyInCall, type KeyCall } from "../table/call.ts";
import { equalTo, narrowed, noRow } from "../table/where.ts";
import { readingOnly } from "./anchor.ts";
import { refuseWriteByFineId } from "./by-filter.ts";
import { listColumn, listValues } from "./list-values.ts";

// Lists change through `updateMany`. Raw SQL would skip `where`, `@updatedAt` and the extensions.

interface ListChange {
  readonly key: Key | null;
  readonly column: Column;
  /** The distinct values to add or remove, by their comparable form. */
  readonly given: ReadonlyMap<unknown, unknown>;
  readonly add: boolean;
}

/** A swap that fails this often while the list stays the same is being refused, not outrun. */
const MAX_IDLE_TRIES = 20;

export function changeList(
  call: KeyCall,
  source: unknown,
  field: string,
  items: unknown,
  add: boolean,
) {
  const { model, uniqueKey, args } = call;
  const { table } = uniqueKey;
  const column = listColumn(table, field);
  refuseWriteByFineId(table);
  const values = listValues(table, column, items, args.of as AnyIdentity | undefined);
  const given = new Map(values.map((value) => [comparable(column, value), value]));
  const change = { key: keyInCall(call, source), column, given, add };

  return lazy(table.name, async () => {
    const none = { where: noRow(uniqueKey.columns) };
    const isAtomic = await staysInTransaction(model, [
      (probed) => probed.updateMany({ ...none, data: { [field]: { push: [] } } }),
      (probed) => probed.findFirst(none),
    ]);
    if (isAtomic) return transaction(model, (tx) => underLock({ ...call, model: tx }, change));
    if (!table.schema.emulatesRelations) return bySwapping(call, change);
    // In this mode Prisma reads the rows first and then updates them by id, so a swap is not atomic.
    const why = 'with relationMode = "prisma", changing a list takes several statements';
    throw leavesTransaction(model, why, "Use a join table");
  });
}

async function underLock(call: KeyCall, change: ListChange): Promise<unknown[]> {
  const before = await readList(call, change);
  if (!before.update) return before.list;
  // Where no savepoint would undo the lock's own write, the refusal must come before it.
  if (lacksSavepoints(call.model) && !(await before.keepsOthers())) throw tooFine(call, change);
  // Pushing nothing locks the row, so the next read stays true until the transaction ends.
  if (!(await before.write({ push: [] }))) throw unwritable(call, change);
  const locked = await readList(call, change);
  if (!locked.update) return locked.list;
  if (!(await locked.keepsOthers())) throw tooFine(call, change);
  await locked.write(locked.update);

  const after = await readList(call, change);
  if (!after.update) return after.list;
  const { field } = change.column;
  const problem = `"${field}" does not store ${describe(after.missing[0])} as it was given. Round it first.`;
  throw after.missing.length
    ? new InvalidKeyError(call.model.$name, problem, field)
    : unwritable(call, change);
}

/** With no transaction to hold a lock, a write applies only if the list is still the one read. */
async function bySwapping(call: KeyCall, change: ListChange): Promise<unknown[]> {
  const { field } = change.column;
  for (let tries = 0, idle = 0, seen = ""; idle < MAX_IDLE_TRIES; tries++) {
    const { list, changed, update, write, holds } = await readList(call, change);
    if (!update) return list;
    // Prisma reads a NULL column as an empty list.
    const same = (list.length ? [list] : [[], null]).map((equals) => ({ [field]: { equals } }));
    if (await write(update, { OR: same })) return changed;

    const now = list.join();
    idle = now === seen ? idle + 1 : 0;
    if (idle === MAX_IDLE_TRIES && !(await holds({ OR: same }))) throw tooFine(call, change);
    seen = now;
    await backOff(tries);
  }
  throw unwritable(call, change);
}

/** The list as it stands, and the `update` that it needs, if any. */
async function readList(call: KeyCall, { key, column, given, add }: ListChange) {
  const { model, uniqueKey, args } = call;
  const { columns } = key && mayRepeat(uniqueKey, key) ? anchorOf(uniqueKey.table) : uniqueKey;
  const row = await findOneOrThrow(readingOnly(call, [column, ...columns]), key);
  const list = listOf(asStored([column], row)[column.field]);

  const present = new Set(list.map((value) => comparable(column, value)));
  const missing = add ? [...given].flatMap(([form, one]) => (present.has(form) ? [] : [one])) : [];
  const changed = add
    ? [...list, ...missing]
    : list.filter((value) => !given.has(comparable(column, value)));
  // A push leaves the other values as they are stored, microseconds included.
  const update = add ? { push: missing } : { set: changed };

  const own = equalTo(columns, keyAsStored(model.$name, columns, row));
  const whereIf = (condition: Fields) => narrowed(model, args.where, own, condition);
  async function write(value: Fields, condition: Fields = {}): Promise<boolean> {
    const where = whereIf(condition);
    return (await model.updateMany({ where, data: { [column.field]: value } })).count > 0;
  }
  async function holds(condition: Fields): Promise<boolean> {
    const reading = readingOnly(call, columns);
    return (await reading.model.findFirst({ ...reading.args, where: whereIf(condition) })) !== null;
  }
  /** Whether the values that a removal writes back are stored just as they were read. */
  async function keepsOthers(): Promise<boolean> {
    const { fine, native } = column.description;
    if (add || !changed.length || !(fine || native === "Timetz")) return true;
    // Of two values that read alike, one that is stored so would vouch for both.
    const areDistinct = new Set(changed.map(Number)).size === changed.length;
    return holds({ [column.field]: areDistinct ? { hasEvery: changed } : { equals: list } });
  }
  const isListChange = changed.length !== list.length;
  return { list, missing, changed, write, holds, keepsOthers, update: isListChange && update };
}

function tooFine({ model }: KeyCall, { column }: ListChange): Error {
  return new TypeError(
    `${model.$name}: "${column.field}" holds a value that Prisma can't send back as it is stored, such as a time with microseconds, so the list was left as it is. ListChange it with SQL, or make the column @db.Timestamp(3).`,
  );
}

function unwritable({ model }: KeyCall, { column }: ListChange): Error {
  return new Error(
    `${model.$name}: "${column.field}" can be read but not written. Check for an extension or policy that filters updates.`,
  );
}
