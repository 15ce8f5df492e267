import type { Fields } from "../../core/fields.ts";
import type { ListedPage, ListRequest } from "../../finder/finder-types.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import type { Address } from "../../routes/params.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import { uniqueKeyAmong } from "../../store/table/unique-keys.ts";
import { movedRow } from "../history/moved.ts";
import { pageAround, pager } from "../paging/pager.ts";
import { askedBesides } from "../relations.ts";
import { equalToValues, rowsAt } from "../rows/address.ts";
import { byCaller, byFinder, byRule, byScope } from "../rows/allowed.ts";
import { orNothing, pageOrFirst } from "../rows/queries.ts";
import { byParents } from "../rows/under.ts";
import type { Visit } from "../visit.ts";
import { underParent, type KnownParent } from "./list-parent.ts";
import { listedRows, type ListedRows } from "./listed-rows.ts";
import { cursorsForLinks, spelledOut } from "./row-cursors.ts";

/** A page of the allowed rows under an address, or null if their parent is missing or hidden. */
export async function listRows(visit: Visit, request: ListRequest) {
  const { store, table } = visit;
  const { options } = request;
  refuseUnknown(table.name, options, [
    "take",
    "where",
    "under",
    "select",
    "include",
    "total",
    "name",
  ]);
  const ruled = await byRule(visit);
  const narrowed = allOf(
    byScope(visit),
    byParents(visit, options.under),
    await byFinder(visit),
    await byCaller(visit, options.where),
  );

  return underParent(visit, request.address, async (address, parent) => {
    const allowed = allOf(ruledRowsUnder(visit, address, ruled, parent), narrowed);
    const listed = await listedRows(visit, allowed, request, parent);
    const [page, total] = await Promise.all([
      readPage(visit, listed, request),
      options.total ? orNothing(store, listed.count()) : null,
    ]);
    return page && { ...page, ...(total !== null && { total }) };
  });
}

/** Under a parent that has passed its rule, the foreign key says all that a join to it would. */
function ruledRowsUnder(
  { table, target, options }: Visit,
  address: Address,
  ruled: Filter,
  parent?: KnownParent,
): Filter {
  const foreignKey =
    parent && Object.keys(parent.foreignKey).length > 0 && equalToValues(table, parent.foreignKey);
  if (!foreignKey) return allOf(rowsAt(table, target.parents, address, options.nulls), ruled);
  return allOf(
    rowsAt(table, [], address, options.nulls),
    foreignKey,
    askedBesides(ruled, parent.through.join(".")),
  );
}

async function readPage(
  visit: Visit,
  listed: ListedRows,
  { around, cursor, options: { take } }: ListRequest,
): Promise<ListedPage | null> {
  const { store } = visit;
  const { sorted } = listed;
  const linked = around && (await linkedRow(visit, listed, around));
  const page = linked
    ? await pageAround(sorted, linked, { take })
    : await pageOrFirst(store, await spelledOut(listed, cursor), (from) =>
        pager(sorted, { ...from, take })(),
      );
  if (!page) return null;
  const cursors = await cursorsForLinks(listed, page);
  const shown = await listed.shown(page.rows);
  return {
    ...page,
    ...cursors,
    rows: shown,
    ...(linked && { around: shown[page.rows.indexOf(linked)] }),
  };
}

/** The list's row that has this key, or that once had it. */
async function linkedRow(visit: Visit, { sorted }: ListedRows, key: Fields) {
  const { store, table, options } = visit;
  const find = async (filter: Filter) => filter && orNothing(store, sorted.find(filter));
  const found = await find(equalToValues(table, key, options.nulls));
  const identity = uniqueKeyAmong(table, Object.keys(key))?.identity;
  if (found || !identity) return found || undefined;
  const moved = await movedRow(visit, table, { identity, parents: [] }, { key, parents: [] });
  return (moved && (await find(moved.filter))) || undefined;
}
