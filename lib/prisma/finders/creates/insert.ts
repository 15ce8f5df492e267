import { present } from "../../../core/errors.ts";
import type { Fields } from "../../../core/fields.ts";
import { leavesTransaction } from "../../client/atomicity.ts";
import { isD1 } from "../../client/delegate.ts";
import { compareKeys, keyOfRow } from "../../table/keys.ts";
import { selectionOf } from "../../table/selection.ts";
import type { UniqueKey } from "../../table/table.ts";
import { anchorOf } from "../../writes/anchor.ts";
import { columnsOf, type Condition } from "../condition.ts";
import { namingFieldsOf, storedFields } from "../hidden-keys.ts";
import { planForgetting } from "../history/plans.ts";
import { uniqueKeyAmong } from "../url-filter.ts";
import { outsideRule } from "../writes/judge.ts";
import { findAmong } from "../writes/request.ts";
import { keysOfStored } from "../writes/row-keys.ts";
import { canReturn } from "../writes/send.ts";
import { takenOutside } from "../writes/taken-outside.ts";
import { modelOf, type Afterwards } from "../writes/transactions.ts";
import type { Judged } from "./judge.ts";
import type { Creation } from "./request.ts";

/** A row that has been written. */
export interface Inserted extends Judged {
  /** Its keys and foreign keys. On some databases, a bulk create does not learn a generated one. */
  readonly stored: Fields;
  /** The row as the call gives it back, if it does. */
  readonly selected?: Fields;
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
  const { access, table, ledger } = creation;
  const sorted = inKeyOrder(creation, rows);
  const takenAway = await failing(sorted, (some, open) => {
    const proposed = some.map((row) => row.proposed);
    return takenOutside(creation, proposed, open);
  });
  const others = sorted.filter(({ index }) => !takenAway.has(index));
  const inserted = others.length ? await sendNew(creation, others) : [];
  const unmet = await failing(inserted, async (some, open) => {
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
  await (await planForgetting(access, ledger, changes))?.store(access, changes.length);
  return inserted;
}

const hasKey = ({ columns }: UniqueKey, row: Fields) =>
  columns.every(({ field }) => row[field] != null);

/** Two calls that take their keys in one order can't deadlock. */
function inKeyOrder({ table, keyFields }: Creation, rows: readonly Judged[]): readonly Judged[] {
  const stated = namingFieldsOf(table).filter((field) => rows.every((row) => field in row.values));
  const preferred = keyFields.filter((field) => stated.includes(field));
  const { columns } = uniqueKeyAmong(table, preferred) ?? uniqueKeyAmong(table, stated) ?? {};
  if (!columns) return rows;
  const compare = compareKeys(columns);
  const keyed = rows.map((row) => ({ row, key: keyOfRow(columns, row.values) }));
  return keyed.sort((a, b) => compare(a.key, b.key)).map(({ row }) => row);
}

async function sendNew(creation: Creation, rows: readonly Judged[]): Promise<Inserted[]> {
  const { table, shape } = creation;
  const model = modelOf(creation);
  const fields = namingFieldsOf(table);
  const select = selectionOf(fields);
  const anchor = anchorOf(table.uniqueKey());
  const lacksKeys = !rows.every(({ proposed }) => hasKey(anchor, proposed));
  // Only `create` tells which generated key is whose.
  if (rows.length === 1 || (lacksKeys && rows.some(({ open }) => open !== true))) {
    const inserted: Inserted[] = [];
    for (const row of rows) {
      const selected = await model.create({ ...(shape?.args ?? { select }), data: row.values });
      inserted.push({ ...row, selected, stored: storedFields(selected, fields) });
    }
    return inserted;
  }

  refuseSeveralOnD1(creation, rows);
  const data = rows.map((row) => row.values);
  if (!lacksKeys || !canReturn(creation, { select })) {
    await model.createMany({ data });
    return rows.map((row) => ({ ...row, stored: storedFields(row.proposed, fields) }));
  }
  // These may come in any order, which matters to nothing that follows.
  const returned = await model.createManyAndReturn({ data, select });
  return rows.map((row, at) => ({ ...row, stored: present(returned[at]) }));
}

/** Prisma splits a long insert, and one whose rows leave different columns to the database. */
function refuseSeveralOnD1(creation: Creation, rows: readonly Judged[]): void {
  const model = modelOf(creation);
  if (!isD1(model.$parent)) return;
  const { columns, maxParameters } = creation.table;
  const shapes = new Set(rows.map(({ proposed }) => Object.keys(proposed).sort().join()));
  if (shapes.size === 1 && rows.length * Object.keys(columns).length <= maxParameters) return;
  const reason = `these ${rows.length} rows take several statements`;
  throw leavesTransaction(model, reason, "Pass fewer rows at a time, each with the same columns");
}

/** The indexes of the rows that fail what was left open. Rows that were judged alike are asked together. */
async function failing<Row extends Judged>(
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
