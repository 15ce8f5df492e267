import { own } from "../../core/fields.ts";
import { canPageBy } from "../../model/schema.ts";
import type { ListRequest } from "../../resource/finder-types.ts";
import { page } from "../paging/page.ts";
import { entriesOfOrder } from "../paging/terms.ts";
import { refuseUnknown } from "../table/options.ts";
import { omittedBy } from "../table/selection.ts";
import type { Table, UniqueKey } from "../table/table.ts";
import { allOf, whereOf } from "./filter-tree.ts";
import { underParent } from "./list-parent.ts";
import { pageOrFirst } from "./queries.ts";
import type { Rows } from "./rows.ts";
import { rowsAt, uniqueKeyAmong } from "./url-filter.ts";

/** A page of the allowed rows under an address, or null if their parent is missing or hidden. */
export async function listRows(rows: Rows, request: ListRequest, warn: (message: string) => void) {
  const { access, model, table, options, target } = rows;
  const { address, sort = "", cursor } = request;
  const { where, include, ...paging } = request.options;
  refuseUnknown(table.name, paging, ["take", "where", "include"]);

  const orderBy = own(options.sorts ?? {}, sort);
  const uniqueKey = pagingKey(table, orderBy === undefined ? target.identity.fields : []);
  const allowed = await rows.allowed(where);
  const selection = await rows.selectionOfMany(include);

  const omitted = omittedBy(model, selection);
  const spelled = [
    ...entriesOfOrder(table.name, orderBy).map(([field]) => field),
    ...uniqueKey.identity.fields,
  ];
  const shown = spelled.find((field) => omitted[field] === true && !selection.select?.[field]);
  if (shown)
    warn(
      `${table.name}: a list is sorted by "${shown}", which is omitted from its rows. A cursor spells the values that it sorts by, so the list's links show it. Sort by another column if it is secret.`,
    );

  return underParent(access, table, target.parents, address, (at) => {
    const tree = allOf(rowsAt(table, target.parents, at, options.nulls), allowed);
    const args = { ...selection, ...paging, orderBy, where: whereOf(model, table, tree) };
    return pageOrFirst(cursor, (from) => page({ model, uniqueKey, args: { ...args, ...from } }));
  });
}

/** The key among the preferred fields if it can be paged by, and else the first that can: the primary key. */
function pagingKey(table: Table, preferred: readonly string[]): UniqueKey {
  const candidates = [
    uniqueKeyAmong(table, preferred),
    ...Object.values(table.keys).map((fields) => uniqueKeyAmong(table, fields)),
  ];
  const canPage = ({ isPartial, columns }: UniqueKey) =>
    !isPartial && columns.every(({ description }) => canPageBy(description));
  return candidates.find((uniqueKey) => uniqueKey && canPage(uniqueKey)) ?? table.uniqueKey();
}
