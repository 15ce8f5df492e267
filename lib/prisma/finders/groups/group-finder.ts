import { mapValues, type Fields } from "../../../core/fields.ts";
import { lowerFirst } from "../../../core/names.ts";
import type {
  FinderContext,
  FinderParent,
  FinderTarget,
  Lookups,
} from "../../../finder/finder-types.ts";
import type { Address } from "../../../routes/params.ts";
import { findGroups } from "../../groups/find-groups.ts";
import type { ModelGrouping } from "../../groups/view.ts";
import { storedFields } from "../hidden-keys.ts";
import { movedRow } from "../history/moved.ts";
import type { Setup } from "../setup.ts";
import { pushedDown } from "../url-filter.ts";
import { listGroups, neighbourGroups } from "./group-list.ts";
import { openGroups, type GroupFinderOptions, type Groups } from "./groups.ts";

/** The lookups of one resource of groups. The rule of their model says which rows are counted. */
export function groupLookups(
  setup: Setup,
  modelName: string,
  definition: ModelGrouping,
  options: GroupFinderOptions,
  target: FinderTarget,
): Lookups {
  const { identity, parents } = target;
  const { sorts = {} } = options;
  const { name } = definition.group;
  if (lowerFirst(definition.model) !== modelName || identity.name !== name) {
    throw new TypeError(
      `${identity.name}: this finder is for ${name}, among the rows of "${modelName}". Pass the grouping of ${identity.name} to its own model's finder.`,
    );
  }
  const [parent, ...higher] = parents;
  const open = (context: FinderContext) => openGroups(setup, definition, options, target, context);

  return {
    sorts: Object.keys(sorts),
    findMany: async (keys, context) => findAll(await open(context), keys),

    async find(address, context) {
      const groups = await open(context);
      const [key = {}, ...above] = pushedDown(parents, [address.key, ...address.parents]);
      if (!parent || above.every((one) => !Object.keys(one).length))
        return (await findAll(groups, [key]))[0];
      const [nearest = {}, ...rest] = address.parents;
      return findUnder(groups, parent, key, { key: nearest, parents: rest });
    },

    /** A group has no former keys, and its parent may. */
    async findMoved(address, context) {
      const groups = await open(context);
      const [key, ...above] = address.parents;
      if (!parent || !key) return null;
      const { table } = groups.access.modelOf(parent.identity.name);
      const moved = await movedRow(
        groups.access,
        table,
        { ...parent, parents: higher },
        { key, parents: above },
      );
      return (
        moved &&
        ((await findUnder(groups, parent, address.key, { key: moved.filter, parents: [] })) ??
          false)
      );
    },

    list: async (request, context) => listGroups(await open(context), request),
    neighbours: async (group, request, context) =>
      neighbourGroups(await open(context), group, request),
    narrowed: (where) =>
      groupLookups(setup, modelName, definition, { ...options, narrowedBy: where }, target),
  };
}

async function findAll(groups: Groups, keys: readonly Fields[], knownParent?: Fields) {
  const allowed = await groups.allowed();
  if (!allowed) return keys.map(() => null);
  return groups.withParents(await findGroups(groups.viewOf(allowed), keys), knownParent);
}

async function findUnder(groups: Groups, above: FinderParent, key: Fields, address: Address) {
  const row = await groups.readParent(above, address);
  if (!row) return null;
  const stored = storedFields(row, Object.values(above.fields));
  const [group] = await findAll(
    groups,
    [{ ...key, ...mapValues(above.fields, (there) => stored[there]) }],
    row,
  );
  return group;
}
