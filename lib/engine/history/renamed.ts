import type { Fields } from "../../core/fields.ts";
import { onlyFields } from "../../store/selection.ts";
import { readKey } from "../../store/table/keys.ts";
import { keyFieldsOf, namingFieldsOf } from "../../store/table/unique-keys.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import { findAmong } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { changeOf } from "../writes/changes.ts";
import { conflictOrTakenKey, retrying } from "../writes/retry.ts";
import { ledgerOf } from "./ledger.ts";
import { planRemembering } from "./plans.ts";

/** Stores the former keys of a row that the app has renamed by a write of its own. */
export async function recordRename(visit: Visit, former: Fields, given: Fields) {
  const { store, table } = visit;
  const ledger = ledgerOf(visit, table);
  if (!ledger) return;
  const fields = namingFieldsOf(table);
  const [before, known] = [storedFields(store, former, fields), storedFields(store, given, fields)];
  const unknown = keyFieldsOf(table).find((field) => before[field] === undefined);
  if (unknown)
    throw new TypeError(
      `${table.name}: renamed() got the former row without "${unknown}", so a change of that key can't be stored. Select all its unique keys, or write with update().`,
    );

  const uniqueKey = { ...ledger.lasting, columns: ledger.lasting.keyColumns };
  const key = readKey(uniqueKey, { ...before, ...known });
  const isLacking = fields.some((field) => known[field] === undefined);
  const [read] = isLacking
    ? await findAmong(visit, { uniqueKey, keys: [key] }, true, onlyFields(fields))
    : [];
  const after = { ...(read ? storedFields(store, read, fields) : before), ...known };

  // A foreign key that the former row lacks is taken to have stayed.
  const change = changeOf(table, { ...after, ...before }, after);
  const plan = await planRemembering(visit, ledger, [change], { isLate: true });
  if (!plan) return;
  const save = () => plan.save(visit, 1);
  await (store.transaction === "none" ? retrying(save, conflictOrTakenKey(store)) : save());
}
