import type { Awaitable } from "../../core/awaitable.ts";
import { codec } from "../../core/codec.ts";
import { asFields, mapValues, own, type Fields } from "../../core/fields.ts";
import { pickParts } from "../../core/identity.ts";
import { lowerFirst } from "../../core/names.ts";
import type { RelationDescription } from "../../model/schema-description.ts";
import type {
  FinderContext,
  FinderParent,
  FinderTarget,
  Lookups,
} from "../../resource/finder-types.ts";
import type { Needs } from "../../routes/needs.ts";
import type { Address } from "../../routes/params.ts";
import { periodsFor, type GroupDefinition } from "../groups/definition.ts";
import { findGroups } from "../groups/find-groups.ts";
import { pageGroups } from "../groups/sorted-groups.ts";
import { openView } from "../groups/view.ts";
import type { Table } from "../table/table.ts";
import { accessFor, allowedRows, type Access, type CommonOptions } from "./access.ts";
import { allOf, matching, whereOf } from "./filter-tree.ts";
import { storedFields } from "./hidden-keys.ts";
import { movedRow } from "./history/moved.ts";
import { underParent } from "./list-parent.ts";
import { firstRow, pageOrFirst } from "./queries.ts";
import type { Setup } from "./setup.ts";
import { pushedDown, rowsAt } from "./url-filter.ts";
import { withNeeds } from "./with-needs.ts";

export interface GroupFinderOptions extends CommonOptions {
  readonly timeZone?: string | ((context: FinderContext) => Awaitable<string | undefined>);
}

/** The lookups of one resource of groups. The rule of their model says which rows are counted. */
export function groupLookups(
  setup: Setup,
  modelName: string,
  definition: GroupDefinition,
  options: GroupFinderOptions,
  target: FinderTarget,
): Lookups {
  const { identity, parents, needs } = target;
  const { sorts = {} } = options;
  const { name } = definition.group;
  if (lowerFirst(definition.model) !== modelName || identity.name !== name) {
    throw new TypeError(
      `${identity.name}: this finder is for ${name}, among the rows of "${modelName}". Pass the grouping of ${identity.name} to its own model's finder.`,
    );
  }
  const [parent, ...higher] = parents;
  const columnOfPart = (part: string) =>
    definition.columns[definition.parts.indexOf(part)]?.field ?? part;

  async function open(access: Access, where?: unknown) {
    const { model, table } = access.modelOf(definition.model);
    const { timeZone } = options;
    return {
      db: asFields(access.db),
      model,
      table,
      timeZone: typeof timeZone === "function" ? await timeZone(access.context) : timeZone,
      allowed: await allowedRows(access, table, options, where),
    };
  }

  /** A parent, with the fields that a group holds of it and those that its path needs. */
  async function readParent(
    access: Access,
    { identity, through, fields }: FinderParent,
    address: Address,
  ): Promise<Fields | null> {
    const { model, table } = access.modelOf(identity.name);
    const own = through.reduce((from: Needs | undefined, name) => from?.relations[name], needs);
    const wanted = {
      isWhole: false,
      relations: {},
      ...own,
      fields: [...(own?.fields ?? []), ...Object.values(fields)],
    };
    const tree = rowsAt(table, higher, address);
    const { args } = withNeeds(model, table, wanted.isWhole ? {} : { select: {} }, wanted);
    return firstRow({ model, table }, tree, args);
  }

  /** A group has no relations, so a parent that its path needs is read apart, once for each. */
  async function withParents(
    access: Access,
    groups: readonly (Fields | null)[],
    known?: Fields,
  ): Promise<(Fields | null)[]> {
    if (!parent || !Object.keys(needs.relations).length) return [...groups];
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
        read.set(param, known ?? (await readParent(access, parent, { key, parents: [] })));
      const related = parent.through.reduceRight(
        (inner: unknown, name) => ({ [name]: inner }),
        read.get(param),
      );
      result.push({ ...group, ...asFields(related) });
    }
    return result;
  }

  async function findAll(access: Access, keys: readonly Fields[], knownParent?: Fields) {
    const { db, model, table, timeZone, allowed } = await open(access);
    if (!allowed) return keys.map(() => null);
    const view = openView(definition, db, { where: whereOf(model, table, allowed), timeZone });
    return withParents(access, await findGroups(view, keys), knownParent);
  }

  async function findUnder(access: Access, above: FinderParent, key: Fields, address: Address) {
    const row = await readParent(access, above, address);
    if (!row) return null;
    const stored = storedFields(row, Object.values(above.fields));
    const [group] = await findAll(
      access,
      [{ ...key, ...mapValues(above.fields, (there) => stored[there]) }],
      row,
    );
    return group;
  }

  /** The same parents, as the model's own columns and relations lead to them. */
  function parentsOfRows(table: Table): FinderParent[] {
    if (!parent) return [];
    const fields = Object.fromEntries(
      Object.entries(parent.fields).map(([part, there]) => [columnOfPart(part), there]),
    );
    const holdsThem = ({ model, foreignKey = {} }: RelationDescription) =>
      model === parent.identity.name &&
      Object.entries(fields).every(([column, there]) => foreignKey[there] === column);
    const [relation] = Object.entries(table.relations).find(([, one]) => holdsThem(one)) ?? [];
    return [{ ...parent, fields, through: relation ? [relation] : parent.through }, ...higher];
  }

  return {
    sorts: Object.keys(sorts),
    findMany: async (keys, context) => findAll(await accessFor(setup, context, target), keys),

    async find(address, context) {
      const access = await accessFor(setup, context, target);
      const [key = {}, ...above] = pushedDown(parents, [address.key, ...address.parents]);
      if (!parent || above.every((one) => !Object.keys(one).length))
        return (await findAll(access, [key]))[0];
      const [nearest = {}, ...rest] = address.parents;
      return findUnder(access, parent, key, { key: nearest, parents: rest });
    },

    /** A group has no former keys, and its parent may. */
    async findMoved(address, context) {
      const access = await accessFor(setup, context, target);
      const [key, ...above] = address.parents;
      if (!parent || !key) return null;
      const { table } = access.modelOf(parent.identity.name);
      const moved = await movedRow(
        access,
        table,
        { ...parent, parents: higher },
        { key, parents: above },
      );
      return (
        moved &&
        ((await findUnder(access, parent, address.key, { key: moved.filter, parents: [] })) ??
          false)
      );
    },

    async list({ address, sort = "", cursor, options: { where, ...paging } }, context) {
      const access = await accessFor(setup, context, target);
      const { db, model, table, timeZone, allowed } = await open(access, where);
      const periods = periodsFor(definition, timeZone);
      const period =
        definition.bucket && definition.bucket.part in address.key
          ? periods.ofKey(address.key)
          : "any";
      const plain = Object.entries(address.key).filter(([part]) => definition.parts.includes(part));
      const ofRows = {
        ...address,
        key: Object.fromEntries(plain.map(([part, value]) => [columnOfPart(part), value])),
      };
      if (period === undefined) return null;
      const order = own(sorts, sort);
      const ordered = { ...(typeof order === "string" ? { order } : { orderBy: order }), timeZone };

      const found = await underParent(access, table, parents, ofRows, (at) => {
        const inPeriod = matching(period === "any" ? {} : periods.filter(period));
        const where = whereOf(
          model,
          table,
          allOf(rowsAt(table, parentsOfRows(table), at, true), allowed, inPeriod),
        );
        return pageOrFirst(cursor, (from) =>
          pageGroups(definition, db, { ...paging, ...ordered, where, ...from }),
        );
      });
      return found && { ...found, rows: await withParents(access, found.rows) };
    },
  };
}
