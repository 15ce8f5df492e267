import type { Fields } from "../../core/fields.ts";
import { columnsOf } from "../../store/conditions.ts";
import type { Condition } from "../../store/filter.ts";
import { onlyFields } from "../../store/selection.ts";
import { compareKeys, keyOfRow } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import { anchorOf, namingFieldsOf, uniqueKeyAmong } from "../../store/table/unique-keys.ts";
import { planForgetting } from "../history/plans.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import { findAmong } from "../rows/queries.ts";
import { outsideRule } from "../writes/judge.ts";
import { keysOfStored } from "../writes/row-keys.ts";
import { takenOutside } from "../writes/taken-outside.ts";
import type { Afterwards } from "../writes/transactions.ts";
import type { Judged } from "./judge.ts";
import type { Creation } from "./request.ts";

/** A row that has been written. */
export interface Inserted extends Judged {
  /** Its keys and foreign keys. On some databases, a bulk create does not learn a generated one. */
  readonly stored: Fields;
  /** The row as the call gives it back, if it does. */
  readonly selected: Fields | undefined;
}

/** What must happen in the transaction of the insert. Undefined if nothing must. */
export function afterInserting(
  { table, ledger }: Creation,
  rows: readonly Judged[],
): Afterwards | undefined {
  const { open } = rows.find((row) => row.open !== true) ?? {};
  if (open === undefined && !(ledger && rows.length)) return undefined;
  return {
    reason:
      open === undefined
        ? undefined
        : `only the written row can tell whether the rule allows this ${columnsOf(table, open).join(", ") || "row"}`,
    needsUndo: open !== undefined,
    writesHistory: ledger !== undefined,
  };
}

/** Sends the rows, asks them what was left open, and clears what history has of earlier rows with their ids. */
export async function insert(creation: Creation, rows: readonly Judged[]): Promise<Inserted[]> {
  if (!rows.length) return [];
  const { table, ledger } = creation;
  const sorted = inKeyOrder(creation, rows);
  const takenAway = await indexesFailing(sorted, (some, open) => {
    const proposed = some.map((row) => row.proposed);
    return takenOutside(creation, proposed, open);
  });
  const others = sorted.filter(({ index }) => !takenAway.has(index));
  const inserted = others.length ? await sendNew(creation, others) : [];
  const unmet = await indexesFailing(inserted, async (some, open) => {
    const stored = some.map((row) => row.stored);
    return (await findAmong(creation, keysOfStored(table, stored), open)).map((row) => !row);
  });
  // The refusal is the same whether or not the key was taken, and it undoes the insert.
  const outside = sorted.find(({ index }) => takenAway.has(index) || unmet.has(index));
  if (outside) throw outsideRule(creation, columnsOf(table, outside.open), outside.index);

  if (!ledger) return inserted;
  // An id that the database did not tell is one that it never gives twice.
  const known = inserted.filter((row) => hasKey(ledger.lasting, row.stored));
  const changes = known.map(({ stored }) => ({ before: stored, after: stored, changed: [] }));
  await (await planForgetting(creation, ledger, changes))?.save(creation, changes.length);
  return inserted;
}

const hasKey = ({ columns }: UniqueKey, row: Fields) =>
  columns.every(({ field }) => row[field] != null);

/** Two calls that take their keys in one order can't deadlock. */
function inKeyOrder({ table, target }: Creation, rows: readonly Judged[]): readonly Judged[] {
  const stated = namingFieldsOf(table).filter((field) => rows.every((row) => field in row.values));
  const preferred = target.identity.fields.filter((field) => stated.includes(field));
  const { columns } = uniqueKeyAmong(table, preferred) ?? uniqueKeyAmong(table, stated) ?? {};
  if (!columns) return rows;
  const compare = compareKeys(columns);
  const keyed = rows.map((row) => ({ row, key: keyOfRow(columns, row.values) }));
  return keyed.sort((a, b) => compare(a.key, b.key)).map(({ row }) => row);
}

async function sendNew(
  { store, table, shape }: Creation,
  rows: readonly Judged[],
): Promise<Inserted[]> {
  const fields = namingFieldsOf(table);
  const anchor = anchorOf(table);
  const lacksKeys = !rows.every(({ proposed }) => hasKey(anchor, proposed));
  // A row that must be asked something once it is written has to be told from the others by its new key.
  const isRequired = rows.length === 1 || (lacksKeys && rows.some(({ open }) => open !== true));
  const returning = { selection: shape?.selection ?? onlyFields(fields), isRequired };
  const written = await store.insert({
    table,
    rows: rows.map((row) => row.values),
    ...((isRequired || lacksKeys) && { returning }),
  });
  return rows.map((row, at) => {
    const selected = written.rows?.[at];
    return { ...row, selected, stored: storedFields(store, selected ?? row.proposed, fields) };
  });
}

/** The indexes of the rows that fail what was left open. Rows that were judged alike are asked together. */
async function indexesFailing<Row extends Judged>(
  rows: readonly Row[],
  fail: (some: Row[], open: Condition) => Promise<boolean[]>,
) {
  const indexes = new Set<Row["index"]>();
  for (const open of new Set(rows.map((row) => row.open))) {
    const some = rows.filter((row) => row.open === open);
    const answers = open === true ? [] : await fail(some, open);
    for (const [at, { index }] of some.entries()) if (answers[at]) indexes.add(index);
  }
  return indexes;
}
