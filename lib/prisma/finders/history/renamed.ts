import type { Fields } from "../../../core/fields.ts";
import { isInTransaction, type Delegate } from "../../client/delegate.ts";
import { joined, openTransactionOf } from "../../client/handles.ts";
import { findOne } from "../../reads/find.ts";
import { readKey } from "../../table/keys.ts";
import { selectionOf } from "../../table/selection.ts";
import { anyColumn } from "../../table/where.ts";
import { retryAfter } from "../../writes/retry.ts";
import type { Access } from "../access.ts";
import { storedFields } from "../hidden-keys.ts";
import type { Rows } from "../rows.ts";
import { changedFields } from "../writes/data.ts";
import { remember } from "./entries.ts";
import { ledgerOf } from "./ledger.ts";

/** Stores the former keys of a row that the app has renamed by a write of its own. */
export async function recordRename(
  rows: Rows,
  given: readonly [Fields, Fields],
  warn: (message: string) => void,
) {
  const { table } = rows;
  const access = await inTransactionOf(rows, given[1]);
  const ledger = ledgerOf(access, table);
  if (!ledger) return;
  const fields = ledger.columns();
  const [before, known] = [storedFields(given[0], fields), storedFields(given[1], fields)];
  const uniqueKey = { ...ledger.lasting, columns: ledger.lasting.keyColumns };
  const lacking = (row: Fields) => fields.filter((field) => row[field] === undefined);

  const { model } = access.primary(table.name);
  const isLacking = lacking(known).some((field) => before[field] !== undefined);
  const key = readKey(uniqueKey, { ...before, ...known }, undefined);
  const read =
    isLacking && (await findOne({ model, uniqueKey, args: { select: selectionOf(fields) } }, key));
  const after = { ...(read ? storedFields(read, fields) : before), ...known };
  const changed = changedFields(table, before, after).filter(
    (field) => before[field] !== undefined,
  );

  const targets = await ledger.targetsFor([{ before, after, changed }]);
  const unknown = lacking(before).find((field) =>
    access.setup.inUrls.has(`${table.name}.${field}`),
  );
  if (unknown) {
    const message = `${table.name}: renamed() got the former row without "${unknown}", so a change of that key can't be stored. Select it, or write with update().`;
    if (!targets.size) throw new TypeError(message);
    warn(message);
  }
  if (!targets.size) return;
  const store = () => remember(ledger.entries, targets);
  await (isInTransaction(model)
    ? store()
    : store().catch((error: unknown) => retryAfter(error, store)));
}

/** With no `tx`, a row that a transaction gave leads back to it. Outside, the statement would wait for it. */
async function inTransactionOf({ access, model, table }: Rows, row: Fields): Promise<Access> {
  const handle =
    access.setup.history &&
    !isInTransaction(model) &&
    (await openTransactionOf(model, row, anyColumn(table).field));
  if (!handle) return access;
  const join = <Of extends { model: Delegate }>(of: Of) => ({
    ...of,
    model: joined(of.model, handle),
  });
  return { ...access, primary: (name) => join(access.modelOf(name)) };
}
