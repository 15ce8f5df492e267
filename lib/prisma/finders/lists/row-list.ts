import { asFields, type Fields } from "../../../core/fields.ts";
import { keyFields, untyped } from "../../../core/identity.ts";
import type { ListedPage, ListRequest, Neighbours } from "../../../finder/finder-types.ts";
import { refuseUnknown } from "../../../model/arguments.ts";
import type { Address } from "../../../routes/params.ts";
import { neighboursOf, pageAround, pager } from "../../paging/pager.ts";
import { selectionOf } from "../../table/selection.ts";
import { allOf, matching, type FilterTree } from "../filter-tree.ts";
import { storedFields } from "../hidden-keys.ts";
import { firstRow, orNothing, pageOrFirst } from "../queries.ts";
import type { Rows } from "../rows.ts";
import { equalToValues, rowsAt } from "../url-filter.ts";
import { underParent, type KnownParent } from "./list-parent.ts";
import { listedRows, type ListedRows } from "./listed-rows.ts";
import { cursorsForLinks, spelledOut } from "./row-cursors.ts";

/** A page of the allowed rows under an address, or null if their parent is missing or hidden. */
export async function listRows(rows: Rows, request: ListRequest) {
  const { access, table, target } = rows;
  const { options } = request;
  refuseUnknown(table.name, options, ["take", "where", "select", "include", "total", "name"]);
  const allowed = await rows.allowed(options.where);

  return underParent(access, table, target, request.address, async (address, parent) => {
    const listed = await listedRows(
      rows,
      rowsUnder(rows, address, allowed, parent),
      request,
      parent,
    );
    const [page, total] = await Promise.all([
      readPage(rows, listed, request),
      options.total ? orNothing(listed.count()) : null,
    ]);
    return page && { ...page, ...(total !== null && { total }) };
  });
}

/** Under a parent that has passed its rule, the foreign key says all that a join to it would. */
function rowsUnder(
  { table, target, options }: Rows,
  address: Address,
  allowed: FilterTree | null,
  parent?: KnownParent,
) {
  const foreignKey =
    parent && Object.keys(parent.foreignKey).length > 0 && equalToValues(table, parent.foreignKey);
  if (!allowed || !foreignKey)
    return allOf(rowsAt(table, target.parents, address, options.nulls), allowed);
  const relations = new Map(
    [...allowed.relations].filter(([name]) => name !== parent.through.join(".")),
  );
  return allOf(rowsAt(table, [], address, options.nulls), matching(foreignKey), {
    ...allowed,
    relations,
  });
}

async function readPage(
  rows: Rows,
  listed: ListedRows,
  { around, cursor, options: { take } }: ListRequest,
): Promise<ListedPage | null> {
  const { sorted } = listed;
  const key = around && equalToValues(rows.table, around, rows.options.nulls);
  const linked = key && (await orNothing(sorted.find(key)));
  const page = linked
    ? await pageAround(sorted, linked, { take })
    : await pageOrFirst(await spelledOut(listed, cursor), (from) =>
        pager(sorted, { ...from, take })(),
      );
  if (!page) return null;
  const cursors = await cursorsForLinks(listed, page);
  const shown = await listed.shown(page.rows);
  return { ...cursors, rows: shown, ...(linked && { around: shown[page.rows.indexOf(linked)] }) };
}

/** The allowed rows on either side of one. They take their parents from it. */
export async function neighbourRows(
  rows: Rows,
  row: Fields,
  request: Omit<ListRequest, "cursor">,
): Promise<Neighbours> {
  const { table, target } = rows;
  refuseUnknown(table.name, request.options, ["where", "select", "include"]);
  const siblings = rowsAt(table, target.parents, request.address, true);
  const through = target.parents[0]?.through;
  const parent = through && {
    through,
    row: through.reduce((from, name) => asFields(from[name]), row),
  };
  const { sorted, shown } = await listedRows(
    rows,
    allOf(siblings, await rows.allowed(request.options.where)),
    request,
    parent,
  );

  const placed = await withFields(
    rows,
    row,
    siblings,
    sorted.columns.map(({ field }) => field),
  );
  const found = placed && (await neighboursOf(sorted, placed));
  const beside = [found?.previous, found?.next];
  const rowsBeside = await shown(beside.filter((one) => one != null));
  const [previous = null, next = null] = beside.map((one) => one && rowsBeside.shift());
  return { previous, next };
}

/** The row's values in these fields. If it was read without some, it is found again under the rule. */
async function withFields(
  rows: Rows,
  row: Fields,
  siblings: FilterTree | null,
  fields: readonly string[],
) {
  const had = storedFields(row, fields);
  if (fields.every((field) => Object.hasOwn(had, field))) return had;
  const { identity } = rows.target;
  const key = equalToValues(
    rows.table,
    keyFields(untyped(identity), storedFields(row, identity.fields)),
    rows.options.nulls,
  );
  return firstRow(rows, allOf(key && matching(key), siblings, await rows.allowed()), {
    select: selectionOf(fields),
  });
}
