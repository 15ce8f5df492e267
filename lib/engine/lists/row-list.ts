import type { ListedPage, ListRequest } from "../../finder/finder-types.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import type { Address } from "../../routes/params.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import { pageAround, pager } from "../paging/pager.ts";
import { askedBesides } from "../relations.ts";
import { equalToValues, rowsAt } from "../rows/address.ts";
import { byCaller, byFinder, byRule, byScope } from "../rows/allowed.ts";
import { orNothing, pageOrFirst } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { underParent, type KnownParent } from "./list-parent.ts";
import { listedRows, type ListedRows } from "./listed-rows.ts";
import { cursorsForLinks, spelledOut } from "./row-cursors.ts";

/** A page of the allowed rows under an address, or null if their parent is missing or hidden. */
export async function listRows(visit: Visit, request: ListRequest) {
  const { store, table } = visit;
  const { options } = request;
  refuseUnknown(table.name, options, ["take", "where", "select", "include", "total", "name"]);
  const ruled = await byRule(visit);
  const narrowed = allOf(
    byScope(visit),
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
  { store, table, options }: Visit,
  listed: ListedRows,
  { around, cursor, options: { take } }: ListRequest,
): Promise<ListedPage | null> {
  const { sorted } = listed;
  const key = around && equalToValues(table, around, options.nulls);
  const linked = key ? await orNothing(store, sorted.find(key)) : null;
  const page = linked
    ? await pageAround(sorted, linked, { take })
    : await pageOrFirst(store, await spelledOut(listed, cursor), (from) =>
        pager(sorted, { ...from, take })(),
      );
  if (!page) return null;
  const cursors = await cursorsForLinks(listed, page);
  const shown = await listed.shown(page.rows);
  return { ...cursors, rows: shown, ...(linked && { around: shown[page.rows.indexOf(linked)] }) };
}
