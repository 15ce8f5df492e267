import type { Fields } from "../../core/fields.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import { lazy } from "../client/promises.ts";
import type { Call } from "../table/call.ts";
import { checkedSize, pager, positionIn } from "./pager.ts";
import { sortedRows } from "./sorted-rows.ts";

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

export function page(call: Call) {
  const { after, before, take, ...args } = call.args;
  refuseUnknown(call.model.$name, args, [...SHARED_OPTIONS, "before", "take"]);
  const rows = sortedRows({ ...call, args });
  const read = pager(rows, { after, before, take });
  return lazy(rows.name, async () => {
    const found = await read();
    return { ...found, rows: found.rows.map(rows.asAsked) };
  });
}

export async function* batches(call: Call): AsyncGenerator<Fields[]> {
  const { after, size = 1000, ...args } = call.args;
  refuseUnknown(call.model.$name, args, [...SHARED_OPTIONS, "size"]);
  const rows = sortedRows({ ...call, args });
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
