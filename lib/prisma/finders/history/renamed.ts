import type { Fields } from "../../../core/fields.ts";
import { isInTransaction } from "../../client/delegate.ts";
import { findOne } from "../../reads/find.ts";
import { readKey } from "../../table/keys.ts";
import { selectionOf } from "../../table/selection.ts";
import { conflictOrTakenKey, retrying } from "../../writes/retry.ts";
import { changeOf } from "../changes.ts";
import { keyFieldsOf, namingFieldsOf, storedFields } from "../hidden-keys.ts";
import type { Rows } from "../rows.ts";
import { ledgerOf } from "./ledger.ts";
import { planRemembering } from "./plans.ts";

/** Stores the former keys of a row that the app has renamed by a write of its own. */
export async function recordRename({ access, model, table }: Rows, former: Fields, given: Fields) {
  const ledger = ledgerOf(access.setup, table);
  if (!ledger) return;
  const fields = namingFieldsOf(table);
  const [before, known] = [storedFields(former, fields), storedFields(given, fields)];
  const unknown = keyFieldsOf(table).find((field) => before[field] === undefined);
  if (unknown)
    throw new TypeError(
      `${table.name}: renamed() got the former row without "${unknown}", so a change of that key can't be stored. Select all its unique keys, or write with update().`,
    );

  const uniqueKey = { ...ledger.lasting, columns: ledger.lasting.keyColumns };
  const key = readKey(uniqueKey, { ...before, ...known }, undefined);
  const isLacking = fields.some((field) => known[field] === undefined);
  const read =
    isLacking && (await findOne({ model, uniqueKey, args: { select: selectionOf(fields) } }, key));
  const after = { ...(read ? storedFields(read, fields) : before), ...known };

  // A foreign key that the former row lacks is taken to have stayed.
  const change = changeOf(table, { ...after, ...before }, after);
  const plan = await planRemembering(access, ledger, [change], { isLate: true });
  if (!plan) return;
  const store = () => plan.store(access, 1);
  await (isInTransaction(model) ? store() : retrying(store, conflictOrTakenKey()));
}
