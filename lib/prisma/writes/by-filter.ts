import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import { retrying } from "../../engine/writes/retry.ts";
import { toDatabase } from "../../store/table/column.ts";
import { AmbiguousKeyError } from "../../store/table/errors.ts";
import type { Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { staysInTransaction } from "../client/atomicity.ts";
import { isInTransaction, type Delegate } from "../client/delegate.ts";
import { transaction } from "../client/transactions.ts";
import { isWriteConflict } from "../private/failures.ts";
import { onPrimary } from "../private/handles.ts";
import { notFound, onlyRow } from "../reads/find.ts";
import type { KeyCall } from "../table/call.ts";
import { equalTo, narrowed, noRow } from "../table/where.ts";
import { fineIdColumns, type Target } from "./anchor.ts";
import { cleanedForUpdate } from "./cleaned-data.ts";
import { isLeftAlone } from "./nested-rekey.ts";
import { dropsConditions } from "./races.ts";

// Prisma's `update` and `delete` take only exact values, so they can't name a row whose primary key has
// microseconds. `updateMany` and `deleteMany` can, and a read gives the row that they don't.

/** Updates the target with `data`, or deletes it if there is none. */
export async function writeByFilter(call: KeyCall, target: Target, data?: unknown) {
  const { select, include, omit } = call.args;
  const selection = {
    ...(select && { select }),
    ...(Boolean(include) && { include }),
    ...(omit && { omit }),
  };
  const { anchor, where } = target;
  refuseWriteByFineId(anchor.table);
  const keyAfter = data === undefined ? undefined : keyAfterUpdate(target, asFields(data));
  const send = (model: Delegate, filter: Fields) =>
    keyAfter ? model.updateMany({ where: filter, data }) : model.deleteMany({ where: filter });
  // Some databases count no row for an update of nothing.
  const isEmpty = keyAfter && Object.values(asFields(data)).every(isLeftAlone);

  async function write(model: Delegate): Promise<Fields> {
    const read = (filter: Fields) => onlyRow(model, anchor, { ...selection, where: filter });
    const before = !keyAfter && (await read(where));
    const { count } = await send(model, where);
    if (count > 1) throw new AmbiguousKeyError(model.$name, anchor.identity.fields);
    if (!count && !isEmpty) return notFound({ ...call, model });
    const row = keyAfter
      ? await read(narrowed(model, undefined, equalTo(anchor.columns, keyAfter)))
      : before;
    return row || notFound({ ...call, model });
  }

  const probe = (probed: Delegate) => send(probed, noRow(anchor.columns));
  if (!(await staysInTransaction(call.model, [probe]))) return write(onPrimary(call.model));
  const attempt = () => transaction(call.model, write);
  return isInTransaction(call.model) ? attempt() : retrying(attempt, isWriteConflict);
}

/** With `relationMode = "prisma"`, those two also write by the primary keys that they read, and could reach another row. */
export function refuseWriteByFineId(table: Table): void {
  const [fine] = dropsConditions(table) ? fineIdColumns(table) : [];
  if (!fine) return;
  throw new TypeError(
    `${table.name}: with relationMode = "prisma", Prisma writes rows by their primary key, and drops the microseconds of "${fine.field}", so this write could reach another row. Give that column 3 digits, or give the model another primary key.`,
  );
}

/** Refuses the `data` that `updateMany` doesn't take, or after which the row could not be read back. */
function keyAfterUpdate({ anchor: { table, columns }, key }: Target, data: Fields): Key {
  const refusal = (field: string) =>
    new TypeError(
      `${table.name}: this row's key holds microseconds, so Prisma can write only plain columns to it, and "${field}" is a nested write or a computed key part. Pass a plain value, or give the model another unique key.`,
    );
  const nested = Object.keys(data).find(
    (one) => own(table.relations, one) && !isLeftAlone(data[one]),
  );
  if (nested) throw refusal(nested);
  const written = cleanedForUpdate(table, data);
  return columns.map((column, at) => {
    const input = own(written, column.field);
    if (isLeftAlone(input)) return key[at];
    const value = toDatabase(column, isPlainObject(input) ? input.set : input);
    if (value === undefined) throw refusal(column.field);
    return value;
  });
}
