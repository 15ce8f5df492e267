import type { Fields } from "../../core/fields.ts";
import type { ListRequest } from "../../finder/finder-types.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import { allOf } from "../../store/filter.ts";
import type { Key } from "../../store/table/keys.ts";
import { checkedSize } from "../paging/pager.ts";
import { rowsAt } from "../rows/address.ts";
import { allowedRows } from "../rows/allowed.ts";
import { orNothing } from "../rows/queries.ts";
import { byParents } from "../rows/under.ts";
import type { Visit } from "../visit.ts";
import { listedRows } from "./listed-rows.ts";

/** All the allowed rows, some at a time. The rules are asked once, now, so that the rows can be read after the request has ended. */
export async function rowBatches(
  visit: Visit,
  { address, sort, options }: Omit<ListRequest, "cursor">,
): Promise<AsyncIterable<Fields[]>> {
  const { store, table, target } = visit;
  refuseUnknown(table.name, options, ["take", "where", "under", "select", "include"]);
  const size = checkedSize(table.name, options.take);
  const allowed = allOf(
    rowsAt(table, target.parents, address),
    byParents(visit, options.under),
    await allowedRows(visit, options.where),
  );
  const { sorted, shown } = await listedRows(visit, allowed, { sort, options }, undefined);

  async function* batches() {
    let from: Key | undefined;
    do {
      const rows = (await orNothing(store, sorted.read(from, size, false))) ?? [];
      const last = rows[size - 1];
      from = last && sorted.positionOfItem(last);
      if (rows.length) yield await shown(rows);
    } while (from);
  }
  return batches();
}
