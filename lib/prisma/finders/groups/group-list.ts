import { asFields, own, type Fields } from "../../../core/fields.ts";
import type { ListedPage, ListRequest, Neighbours } from "../../../finder/finder-types.ts";
import { periodsFor } from "../../../groups/definition.ts";
import { orderOf } from "../../../groups/order.ts";
import { refuseUnknown } from "../../../model/arguments.ts";
import { neededOf, needsAt } from "../../../routes/needs.ts";
import type { Address } from "../../../routes/params.ts";
import { countGroups } from "../../groups/every-group.ts";
import { findGroups } from "../../groups/find-groups.ts";
import { sortedGroups } from "../../groups/sorted-groups.ts";
import type { GroupOptions } from "../../groups/view.ts";
import { neighboursOf, pageAround, pager } from "../../paging/pager.ts";
import { orUnset } from "../../table/where.ts";
import { allOf, matching } from "../filter-tree.ts";
import { underParent, type KnownParent } from "../lists/list-parent.ts";
import { orNothing, pageOrFirst } from "../queries.ts";
import { rowsAt } from "../url-filter.ts";
import { columnOfPart } from "./group-parents.ts";
import type { Groups } from "./groups.ts";

const NARROWING = ["where", "having", "maxBuckets"];

/** A page of the groups under an address, or null if their parent is missing or hidden. */
export async function listGroups(
  groups: Groups,
  { address, sort, cursor, around, options }: ListRequest,
): Promise<ListedPage | null> {
  const { access, table, target, definition } = groups;
  const { take } = options;
  refuseUnknown(definition.group.name, options, [...NARROWING, "take", "total", "name"]);
  const list = await listAt(groups, address, sort, options);
  if (!list) return null;

  return underParent(access, table, target, list.ofRows, async (at, parent) => {
    const { view, sorted } = list.under(at);
    const [linked] = (around && (await orNothing(findGroups(view, [around])))) || [];
    const page = linked
      ? await pageAround(sorted, linked, { take })
      : await pageOrFirst(cursor, (from) => pager(sorted, { ...from, take })());
    if (!page) return null;
    const rows = await groups.withParents(page.rows, nearest(groups, parent));
    return {
      ...page,
      rows: rows.filter((group) => group !== null),
      ...(linked && { around: rows[page.rows.indexOf(linked)] }),
      ...(Boolean(options.total) && { total: await countGroups(view) }),
    };
  });
}

/** The groups on either side of one. They take their parents from it. */
export async function neighbourGroups(
  groups: Groups,
  given: Fields,
  { address, sort, options }: Omit<ListRequest, "cursor">,
): Promise<Neighbours> {
  refuseUnknown(groups.definition.group.name, options, NARROWING);
  const none = { previous: null, next: null };
  const list = await listAt(groups, address, sort, options);
  if (!list) return none;
  const { view, sorted } = list.under(list.ofRows);
  // Its total in this list may be another, since `where` leaves rows out.
  const [counted] = list.order.total
    ? await findGroups(view, [given])
    : [view.locate(given) && given];
  if (!counted) return none;

  const found = await neighboursOf(sorted, counted);
  const through = groups.target.parents[0]?.through ?? [];
  const row = through.reduce((from, name) => asFields(from[name]), given);
  const [previous, next] = await groups.withParents(
    [found.previous, found.next],
    nearest(groups, { through, row }),
  );
  return { previous, next };
}

/** What the groups' paths need of their own parent, if this is that one and has it. */
function nearest({ target: { parents, needs } }: Groups, parent?: Omit<KnownParent, "foreignKey">) {
  const isOwn = parent && parent.through.join() === parents[0]?.through.join();
  return isOwn ? neededOf(parent.row, needsAt(needs, parent.through)) : undefined;
}

/** Null if the address names a period that there can't be. */
async function listAt(
  groups: Groups,
  address: Address,
  sort = "",
  { where, having, maxBuckets }: GroupOptions,
) {
  const { table, definition } = groups;
  const periods = periodsFor(definition, groups.timeZone);
  const isDated = definition.bucket && definition.bucket.part in address.key;
  const period = isDated ? periods.ofKey(address.key) : "any";
  if (period === undefined) return null;
  const inPeriod = matching(period === "any" ? {} : orUnset(table.columns, periods.filter(period)));
  const allowed = await groups.allowed(where);
  const named = own(groups.options.sorts ?? {}, sort);
  const order = orderOf(
    definition,
    typeof named === "string" ? { order: named } : { orderBy: named },
  );
  const plain = Object.entries(address.key).filter(([part]) => definition.parts.includes(part));

  return {
    order,
    /** The address in the names of the model's columns. */
    ofRows: {
      ...address,
      key: Object.fromEntries(
        plain.map(([part, value]) => [columnOfPart(definition, part), value]),
      ),
    },
    under(at: Address) {
      const rows = allOf(rowsAt(table, groups.parentsOfRows, at, true), allowed, inPeriod);
      const view = groups.viewOf(rows, { having, maxBuckets });
      return { view, sorted: sortedGroups(view, order) };
    },
  };
}
