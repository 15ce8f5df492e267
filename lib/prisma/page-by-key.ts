import type { Fields } from "../core/fields.ts";
import { checkedSize, pager, positionIn } from "../engine/paging/pager.ts";
import { sortedRows } from "../engine/paging/sorted-rows.ts";
import { refuseUnknown } from "../model/arguments.ts";
import { onTop } from "./filters/write-filter.ts";
import { lazy } from "./private/promises.ts";
import { passedOn } from "./store/read-selection.ts";
import { storeOfCall } from "./store/store.ts";
import type { KeyCall } from "./table/call.ts";

const SHARED_OPTIONS = [
  "where",
  "select",
  "include",
  "omit",
  "relationLoadStrategy",
  "order",
  "orderBy",
  "after",
];

export function page(call: KeyCall) {
  const { after, before, take, ...args } = call.args;
  refuseUnknown(call.model.$name, args, [...SHARED_OPTIONS, "before", "take"]);
  const rows = sortedRowsOf({ ...call, args });
  const read = pager(rows, { after, before, take });
  return lazy(rows.name, async () => {
    const found = await read();
    return { ...found, rows: found.rows.map(rows.asAsked) };
  });
}

export async function* batches(call: KeyCall): AsyncGenerator<Fields[]> {
  const { after, size = 1000, ...args } = call.args;
  refuseUnknown(call.model.$name, args, [...SHARED_OPTIONS, "size"]);
  const rows = sortedRowsOf({ ...call, args });
  const count = checkedSize(rows.name, size);
  for (let from = positionIn(rows, after); ;) {
    const batch = await rows.read(from, count, false);
    const last = batch.at(-1);
    if (!last) return;
    // Taken first, since the caller may change the rows.
    from = rows.positionOfItem(last);
    yield batch.map(rows.asAsked);
    if (batch.length < count) return;
  }
}

function sortedRowsOf(call: KeyCall) {
  const { model, uniqueKey } = call;
  const { table } = uniqueKey;
  const { order, orderBy, where, ...selected } = call.args;
  const selection = passedOn(model.$parent, table, selected);
  const query = { table, selection, where: onTop(table, where) };
  return sortedRows(storeOfCall(call), query, uniqueKey, { order, orderBy });
}
