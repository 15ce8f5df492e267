import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { authorizedAs } from "../../finder/unfiltered-rows.ts";
import type { Address } from "../../routes/params.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import type { Selection } from "../../store/selection.ts";
import { toDatabase } from "../../store/table/column.ts";
import { comparable, readKey } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import { uniqueKeyOf } from "../../store/table/unique-keys.ts";
import type { Visit } from "../visit.ts";
import { equalToValues, hasFineTimeAt, rowsAt } from "./address.ts";
import { allowedRows } from "./allowed.ts";
import { refuseUncovered, refuseUncoveredAt } from "./partial-keys.ts";
import { firstRow } from "./queries.ts";
import { askedOfMany, rowShapeOf, type RowShape } from "./shape.ts";

/** The allowed row at an address. `asked` is a filter for the rows that the address names. */
export async function findRow(
  visit: Visit,
  asked: Filter,
  address: Address,
): Promise<Fields | null> {
  const { store, table, target } = visit;
  const supplied = address.parents.length ? Object.keys(target.parents[0]?.fields ?? {}) : [];
  const uniqueKey = uniqueKeyOf(table, [...target.identity.fields, ...supplied]);
  const allowed = asked && allOf(await allowedRows(visit), uniqueKey.covered);
  const shape = await rowShapeOf(visit);
  const where = allOf(asked, allowed, shape.parents);
  if (!where) return null;
  refuseUncoveredAt(table, target.parents, address, allowed);

  const mayBeSeveral =
    uniqueKey.isPartial ||
    hasFineTimeAt(table, target.parents, address) ||
    [address.key, ...address.parents].some((key) => Object.values(key).includes(null));
  const query = {
    table,
    where,
    orderBy: address.orderBy,
    soleBy: mayBeSeveral ? uniqueKey : undefined,
  };
  const [row] = await readShown(shape, async (selection) => [
    await firstRow(store, { ...query, selection }),
  ]);
  if (!row && !address.orderBy) await checkMissAt(visit, uniqueKey, address, allowed);
  return row ?? null;
}

/** Lets the Store throw if the row may be there after all. */
async function checkMissAt(
  { store, table, target }: Visit,
  whole: UniqueKey,
  address: Address,
  allowed: Filter,
) {
  // The rest of the key comes from the parent.
  const columns = whole.columns.filter(({ field }) => Object.hasOwn(address.key, field));
  const under = rowsAt(table, target.parents, { ...address, key: {} }, true);
  const key = columns.map((column) => toDatabase(column, address.key[column.field]));
  if (!key.includes(undefined))
    await store.checkMiss?.(allOf(under, allowed), {
      uniqueKey: { ...whole, columns },
      keys: [key],
    });
}

/** For each whole key, its allowed row or null. */
export async function findRows(visit: Visit, keys: readonly Fields[]): Promise<(Fields | null)[]> {
  const { store, table, target, options } = visit;
  const uniqueKey = uniqueKeyOf(table, target.identity.fields);
  const shape = await rowShapeOf(visit, askedOfMany(visit));
  const where = allOf(await allowedRows(visit), uniqueKey.covered, shape.parents);
  if (!where) return keys.map(() => null);
  refuseUncovered(uniqueKey, where);
  const asked = keys.map((key) =>
    equalToValues(table, key, options.nulls) ? readKey(uniqueKey, key) : null,
  );
  // A key may have more fields than the unique key, and they must match as well.
  const extra = target.identity.fields
    .filter((field) => !uniqueKey.identity.fields.includes(field))
    .map((field) => table.column(field));
  const matches = (row: Fields, key: Fields) =>
    extra.every(
      (one) =>
        comparable(one, store.asStored(extra, row)[one.field]) === comparable(one, key[one.field]),
    );
  return readShown(shape, async (selection) => {
    const found = await store.findByKeys({ table, where, selection }, { uniqueKey, keys: asked });
    return found.map((row, at) => (row && matches(row, present(keys[at])) ? row : null));
  });
}

/** The rows as the caller gets them. Only if `authorize` asks are they read again, with their hidden children. */
async function readShown(
  { selection, shown, unfiltered }: RowShape,
  read: (selection: Selection) => Promise<(Fields | null)[]>,
): Promise<(Fields | null)[]> {
  const found = await read(selection);
  const distinct = [...new Set(found)].filter((row) => row !== null);
  const byFound = new Map((await shown(distinct)).map((row, at) => [distinct[at], row]));
  const rows = found.map((row) => (row && byFound.get(row)) ?? null);

  let whole: Promise<(Fields | null)[]> | undefined;
  for (const [at, row] of rows.entries()) {
    if (!row || !unfiltered) continue;
    authorizedAs(row, async () => {
      const again = (await (whole ??= read(unfiltered.selection)))[at];
      return again && unfiltered.hide(again);
    });
  }
  return rows;
}
