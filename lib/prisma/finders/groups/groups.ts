import type { Awaitable } from "../../../core/awaitable.ts";
import { codec } from "../../../core/codec.ts";
import { asFields, type Fields } from "../../../core/fields.ts";
import { pickParts } from "../../../core/identity.ts";
import { lowerFirst } from "../../../core/names.ts";
import type { FinderContext, FinderParent, FinderTarget } from "../../../finder/finder-types.ts";
import { bothNeeds, along, needing, needsAt } from "../../../routes/needs.ts";
import type { Address } from "../../../routes/params.ts";
import { openView, type GroupOptions, type ModelGrouping } from "../../groups/view.ts";
import { accessFor, type CommonOptions } from "../access.ts";
import { allowedRows, reachOf } from "../allowed.ts";
import { allOf as inAll, EVERY_ROW, whereOf, type FilterTree } from "../filter-tree.ts";
import { arePublic, visibleAt } from "../hidden/reach.ts";
import { underVisibleParents } from "../hidden/url-parents.ts";
import { firstRow } from "../queries.ts";
import type { Setup } from "../setup.ts";
import { coveredAt, rowsAt } from "../url-filter.ts";
import { withNeeds } from "../with-needs.ts";
import { parentsOfRows } from "./group-parents.ts";

export interface GroupFinderOptions extends CommonOptions {
  readonly timeZone?: string | ((context: FinderContext) => Awaitable<string | undefined>);
}

/** One resource's groups as one request may see them. The rule of their model says which rows are counted. */
export type Groups = Awaited<ReturnType<typeof openGroups>>;

export async function openGroups(
  setup: Setup,
  definition: ModelGrouping,
  options: GroupFinderOptions,
  target: FinderTarget,
  context: FinderContext,
) {
  const access = await accessFor(setup, context, target);
  const { model, table } = access.modelOf(definition.model);
  const { name } = definition.group;
  const {
    needs,
    parents: [parent, ...higher],
  } = target;
  const timeZone =
    typeof options.timeZone === "function"
      ? await options.timeZone(access.context)
      : options.timeZone;

  const ofRows = parentsOfRows(table, definition, target.parents);
  const [relation = ""] = ofRows[0]?.through ?? [];
  /** Whether a filter on the rows can reach the parent. If not, each parent is read under its rule. */
  const isRelated = Object.hasOwn(table.relations, relation);

  async function allowed(caller?: unknown) {
    const rows = await allowedRows(access, table, options, caller);
    if (!parent || !isRelated) return rows;
    const spelled = along(ofRows[0]?.through ?? [], needsAt(needs, parent.through));
    const url = { parents: ofRows, needs: spelled };
    return inAll(rows, await underVisibleParents(reachOf(access, table), url));
  }

  /** A parent, with the fields that a group holds of it and those that its path needs. */
  async function readParent(
    { identity, through, fields }: FinderParent,
    address: Address,
  ): Promise<Fields | null> {
    const { model, table } = access.modelOf(identity.name);
    const wanted = bothNeeds(needsAt(needs, through), needing(Object.values(fields)));
    const at = { ...reachOf(access, table), path: through.join(".") };
    const spelled = needsAt(needs, through);
    const isPublic = arePublic(at, spelled.fields.length ? spelled.fields : identity.fields);
    const tree = inAll(
      rowsAt(table, higher, address),
      coveredAt(table, Object.keys(address.key), higher),
      isPublic ? EVERY_ROW : await visibleAt(at, "a parent in a URL"),
      await underVisibleParents(
        { ...at, isVisible: !isPublic },
        { parents: higher, needs: spelled },
      ),
    );
    const { args } = withNeeds(model, table, { select: {} }, wanted);
    return firstRow({ model, table }, tree, args);
  }

  /** A group has no relations, so a parent that its path needs is read apart, once for each. */
  async function withParents(
    groups: readonly (Fields | null)[],
    known?: Fields,
  ): Promise<(Fields | null)[]> {
    const isNeeded = Object.keys(needs.relations).length > 0;
    if (!parent || (!isNeeded && isRelated)) return [...groups];
    const parts = pickParts(name, definition.group.parts, Object.keys(parent.fields));
    const { write: toParam } = codec(name, parts, "-", []);
    const held = Object.entries(parent.fields);
    const read = new Map<string, Fields | null>();
    const result: (Fields | null)[] = [];
    for (const group of groups) {
      if (!group) {
        result.push(null);
        continue;
      }
      const param = toParam(group);
      const key = Object.fromEntries(held.map(([part, there]) => [there, group[part]]));
      if (!read.has(param))
        read.set(param, known ?? (await readParent(parent, { key, parents: [] })));
      const isHidden = !read.get(param) && !Object.values(key).includes(null);
      if (isHidden || !isNeeded) {
        result.push(isHidden ? null : group);
        continue;
      }
      const related = parent.through.reduceRight(
        (inner: unknown, name) => ({ [name]: inner }),
        read.get(param),
      );
      result.push({ ...group, ...asFields(related) });
    }
    return result;
  }

  return {
    access,
    table,
    definition,
    options,
    target,
    timeZone,
    readParent,
    withParents,
    allowed,
    parentsOfRows: ofRows,
    viewOf: (rows: FilterTree | null, more?: GroupOptions) =>
      openView(
        definition,
        { [lowerFirst(table.name)]: model },
        {
          ...more,
          timeZone,
          where: whereOf(model, table, rows),
        },
      ),
  };
}
