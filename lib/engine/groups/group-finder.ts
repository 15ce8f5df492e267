import { mapValues, pickFields, type Fields } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import type { FinderContext, FinderParent, Lookups } from "../../finder/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import { anchorOf } from "../../store/table/unique-keys.ts";
import { movedRow } from "../history/moved.ts";
import { pushedDown } from "../rows/address.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import type { OpenedFinder } from "../setup.ts";
import { givenGroups } from "./given-groups.ts";
import { listGroups, neighbourGroups } from "./group-list.ts";
import { readParent } from "./group-parents.ts";
import { findGroups, type ModelGrouping } from "./group-query.ts";
import { countedRows, groupsAmong, openGroupVisit, type GroupVisit } from "./group-visit.ts";

/** The lookups of one resource of groups. The rule of their model says which rows are counted. */
export function groupLookups(finder: OpenedFinder, definition: ModelGrouping): Lookups {
  const { model, options, target } = finder;
  const { identity, parents } = target;
  const { name } = definition.group;
  if (lowerFirst(definition.model) !== model || identity.name !== name) {
    throw new TypeError(
      `${identity.name}: this finder is for ${name}, among the rows of "${model}". Pass the grouping of ${identity.name} to its own model's finder.`,
    );
  }
  const [parent, ...higher] = parents;
  const open = (context: FinderContext) => openGroupVisit(finder, definition, context);

  return {
    sorts: Object.keys(options.sorts ?? {}),
    findMany: async (keys, context) => findAllowedGroups(await open(context), keys),

    async find(address, context) {
      const visit = await open(context);
      const [key = {}, ...above] = pushedDown(parents, [address.key, ...address.parents]);
      if (!parent || above.every((one) => !Object.keys(one).length))
        return (await findAllowedGroups(visit, [key]))[0];
      const [nearest = {}, ...rest] = address.parents;
      return findUnder(visit, parent, key, { key: nearest, parents: rest });
    },

    /** A group has no former keys, and its parent may. */
    async findMoved(address, context) {
      const visit = await open(context);
      const [key, ...above] = address.parents;
      if (!parent || !key) return null;
      const table = visit.store.table(parent.identity.name);
      const moved = await movedRow(
        visit,
        table,
        { ...parent, parents: higher },
        { key, parents: above },
      );
      if (!moved) return moved;
      const today = { key: pickFields(moved.row, anchorOf(table).identity.fields), parents: [] };
      return (await findUnder(visit, parent, address.key, today)) ?? false;
    },

    list: async (request, context) => listGroups(await open(context), request),
    neighbours: async (group, request, context) =>
      neighbourGroups(await open(context), group, request),
    narrowed: (where) =>
      groupLookups({ ...finder, options: { ...options, narrowedBy: where } }, definition),
  };
}

async function findAllowedGroups(visit: GroupVisit, keys: readonly Fields[], knownParent?: Fields) {
  const counted = await countedRows(visit);
  if (!counted) return keys.map(() => null);
  return givenGroups(
    visit,
    await findGroups(visit.store, groupsAmong(visit, counted), keys),
    knownParent,
  );
}

async function findUnder(
  visit: GroupVisit,
  { fields }: FinderParent,
  key: Fields,
  address: Address,
) {
  const row = await readParent(visit, address);
  if (!row) return null;
  const stored = storedFields(visit.store, row, Object.values(fields));
  const whole = { ...key, ...mapValues(fields, (there) => stored[there]) };
  return (await findAllowedGroups(visit, [whole], row))[0];
}
