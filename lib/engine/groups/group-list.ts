import { asFields, own, type Fields } from "../../core/fields.ts";
import type { ListedPage, ListRequest, Neighbours } from "../../finder/finder-types.ts";
import { periodsFor } from "../../groups/definition.ts";
import { orderOf } from "../../groups/order.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import { neededOf, needsAt } from "../../routes/needs.ts";
import type { Address } from "../../routes/params.ts";
import { allOf } from "../../store/filter.ts";
import { underParent, type KnownParent } from "../lists/list-parent.ts";
import { neighboursOf, pageAround, pager } from "../paging/pager.ts";
import { orNothing, pageOrFirst } from "../rows/queries.ts";
import { givenGroups } from "./given-groups.ts";
import { rowsOfAddress } from "./group-parents.ts";
import { findGroups, positionOfGroup, type GroupOptions } from "./group-query.ts";
import { columnOfPart, countedRows, groupsAmong, type GroupVisit } from "./group-visit.ts";
import { sortedGroups } from "./sorted-groups.ts";

const NARROWING = ["where", "having", "maxBuckets"];

/** A page of the groups under an address, or null if their parent is missing or hidden. */
export async function listGroups(
  visit: GroupVisit,
  { address, sort, cursor, around, options }: ListRequest,
): Promise<ListedPage | null> {
  const { store, definition } = visit;
  const { take } = options;
  refuseUnknown(definition.group.name, options, [...NARROWING, "take", "total", "name"]);
  const list = await listAt(visit, address, sort, options);
  if (!list) return null;

  return underParent(visit, list.ofRows, async (at, parent) => {
    const { query, sorted } = await list.under(at);
    const [linked] = (around && (await orNothing(store, findGroups(store, query, [around])))) || [];
    const page = linked
      ? await pageAround(sorted, linked, { take })
      : await pageOrFirst(store, cursor, (from) => pager(sorted, { ...from, take })());
    if (!page) return null;
    const rows = await givenGroups(visit, page.rows, nearest(visit, parent));
    return {
      ...page,
      rows: rows.filter((group) => group !== null),
      ...(linked && { around: rows[page.rows.indexOf(linked)] }),
      ...(Boolean(options.total) && { total: await store.group(query).count() }),
    };
  });
}

/** The groups on either side of one. They take their parents from it. */
export async function neighbourGroups(
  visit: GroupVisit,
  given: Fields,
  { address, sort, options }: Omit<ListRequest, "cursor">,
): Promise<Neighbours> {
  refuseUnknown(visit.definition.group.name, options, NARROWING);
  const none = { previous: null, next: null };
  const list = await listAt(visit, address, sort, options);
  if (!list) return none;
  const { query, sorted } = await list.under(list.ofRows);
  // Its total in this list may be another, since `where` leaves rows out.
  const [counted] = list.order.total
    ? await findGroups(visit.store, query, [given])
    : [positionOfGroup(query, given) && given];
  if (!counted) return none;

  const found = await neighboursOf(sorted, counted);
  const through = visit.target.parents[0]?.through ?? [];
  const row = through.reduce((from, name) => asFields(from[name]), given);
  const [previous, next] = await givenGroups(
    visit,
    [found.previous, found.next],
    nearest(visit, { through, row }),
  );
  return { previous, next };
}

/** What the groups' paths need of their own parent, if this is that one and has it. */
function nearest(
  { target: { parents, needs } }: GroupVisit,
  parent?: Omit<KnownParent, "foreignKey">,
) {
  const isOwn = parent && parent.through.join() === parents[0]?.through.join();
  return isOwn ? neededOf(parent.row, needsAt(needs, parent.through)) : undefined;
}

/** Null if the address names a period that there can't be. */
async function listAt(
  visit: GroupVisit,
  address: Address,
  sort = "",
  { where, having, maxBuckets }: GroupOptions,
) {
  const { definition } = visit;
  const periods = periodsFor(definition, visit.timeZone);
  const isDated = definition.bucket && definition.bucket.part in address.key;
  const period = isDated ? periods.ofKey(address.key) : "any";
  if (period === undefined) return null;
  const counted = await countedRows(visit, where);
  const named = own(visit.options.sorts ?? {}, sort);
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
    async under(at: Address) {
      const rows = allOf(await rowsOfAddress(visit, at), counted);
      const query = {
        ...groupsAmong(visit, rows, { having, maxBuckets }),
        ...(period !== "any" && { period }),
      };
      return { query, sorted: sortedGroups(visit.store, query, order) };
    },
  };
}
