import { asFields, own, type Fields } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import { canPageBy } from "../../model/schema.ts";
import type { Address, FinderContext, FinderTarget, Lookups } from "../../routes/finder-types.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { columnFor } from "../model/column.ts";
import { comparable, readKey } from "../model/keys.ts";
import { refuseUnknown } from "../model/options.ts";
import { asStored } from "../model/stored-key.ts";
import { modelOf, type Lookup, type Table } from "../model/table.ts";
import { page } from "../paging/page.ts";
import { findEach, onlyRow } from "../reads/find.ts";
import { recordFormerKeys } from "./history.ts";
import { isParentThere } from "./list-parent.ts";
import { movedKey } from "./moved.ts";
import { both, matching, whereOf, type Scope } from "./scope.ts";
import {
  allowedScope,
  pageOrFirst,
  unlessForeign,
  type CommonOptions,
  type Setup,
} from "./setup.ts";
import { equalToValues, lookupAmong, urlScope } from "./url-scope.ts";
import { withNeeds } from "./with-needs.ts";

export interface RowOptions extends CommonOptions, Omit<Args, "where"> {
  readonly select?: Fields;
  readonly omit?: Fields;
  readonly nulls?: boolean;
}

/** The lookups of one resource of a model's rows. */
export function rowLookups(
  setup: Setup,
  modelName: string,
  options: RowOptions,
  target: FinderTarget,
): Lookups {
  const { identity, parents, needs } = target;
  const { where: _, sorts = {}, nulls = false, include, ...selection } = options;
  const { name } = identity;
  if (lowerFirst(name) !== modelName)
    throw new TypeError(
      `${name}: this finder is for "${modelName}". Pass find.${lowerFirst(name)}().`,
    );

  async function open() {
    const db = await setup.client();
    return { db, ...modelOf(db, name) };
  }

  /** The unique key that these fields hold. */
  function lookupOf(table: Table, fields: readonly string[]): Lookup {
    const lookup = lookupAmong(table, fields);
    if (lookup) return lookup;
    const keys = Object.keys(table.keys).join(" or ");
    throw new TypeError(
      `${name}: ${fields.join(", ")} is not a unique key, so a finder can't find by it. Use ${name}.by.${keys}.`,
    );
  }

  const fullSelection = (model: Delegate, table: Table) =>
    withNeeds(model, table, { ...selection, ...(Boolean(include) && { include }) }, needs);

  async function findIn(
    asked: (table: Table) => Scope | null,
    address: Address,
    context: FinderContext,
  ) {
    const { model, table } = await open();
    const supplied = address.parents.length ? Object.keys(parents[0]?.fields ?? {}) : [];
    const lookup = lookupOf(table, [...identity.fields, ...supplied]);
    const scope = asked(table);
    const allowed = scope && (await allowedScope(setup, table, options, context));
    if (!scope || !allowed) return null;

    const query = {
      ...fullSelection(model, table).args,
      where: whereOf(model, table, both(scope, allowed)),
    };
    if (address.orderBy) {
      const orderBy = Object.entries(address.orderBy).map(([field, order]) => ({ [field]: order }));
      return unlessForeign(model.findFirst({ ...query, orderBy }));
    }
    const mayBeSeveral =
      lookup.isPartial ||
      [address.key, ...address.parents].some((key) => Object.values(key).includes(null));
    return unlessForeign(mayBeSeveral ? onlyRow(model, lookup, query) : model.findFirst(query));
  }

  return {
    sorts: Object.keys(sorts),

    find: (address, context) =>
      findIn((table) => urlScope(table, parents, address, nulls), address, context),

    async findMany(keys, context) {
      const { model, table } = await open();
      const lookup = lookupOf(table, identity.fields);
      const allowed = await allowedScope(setup, table, options, context);
      if (!allowed) return keys.map(() => null);
      const args = {
        ...withNeeds(model, table, selection, needs).args,
        where: whereOf(model, table, allowed),
      };
      const asked = keys.map((key) =>
        equalToValues(table, key, nulls) ? readKey(lookup, key, undefined) : null,
      );
      const rows = await findEach({ model, lookup, args }, asked);
      // A key may have more fields than the unique key, and they must match as well.
      const extra = Object.keys(keys[0] ?? {})
        .filter((field) => !lookup.identity.fields.includes(field))
        .map((field) => columnFor(table.schema, name, field));
      const matches = (row: Fields, key: Fields) =>
        extra.every(
          (one) =>
            comparable(one, asStored(extra, row)[one.field]) === comparable(one, key[one.field]),
        );
      return keys.map((key, at) => (rows[at] && matches(rows[at], key) ? rows[at] : null));
    },

    async findMoved(address, context) {
      const { db, table } = await open();
      const moved = await movedKey(setup, db, table, target, address);
      if (!moved) return moved;
      return (await findIn(() => matching(moved), address, context)) ?? false;
    },

    async recordRename(before, after) {
      const { db, table } = await open();
      if (setup.history) await recordFormerKeys(setup.history, db, table, before, after);
    },

    async list(
      { address, sort = "", cursor, options: { where, include: listed, ...paging } },
      context,
    ) {
      refuseUnknown(name, paging, ["take", "where", "include"]);
      const { db, model, table } = await open();
      const scope = urlScope(table, parents, address, nulls);
      const allowed = await allowedScope(setup, table, options, context, where);
      const orderBy = own(sorts, sort);
      const asked = selection.select
        ? { select: { ...selection.select, ...asFields(listed) } }
        : { ...selection, ...(Boolean(listed) && { include: listed }) };
      const args = {
        ...withNeeds(model, table, asked, needs).args,
        ...paging,
        orderBy,
        where: whereOf(model, table, scope && allowed && both(scope, allowed)),
      };
      const lookup = pagingKey(table, orderBy === undefined ? identity.fields : []);
      const [isThere, found] = await Promise.all([
        isParentThere(setup, db, table, parents, address),
        pageOrFirst(cursor, (from) => page({ model, lookup, args: { ...args, ...from } })),
      ]);
      return isThere ? found : null;
    },

    async asSelected(row) {
      const { model, table } = await open();
      return fullSelection(model, table).asSelected(row);
    },
  };
}

/** The key among the preferred fields if it can be paged by, and else the first that can: the primary key. */
function pagingKey(table: Table, preferred: readonly string[]): Lookup {
  const candidates = [
    lookupAmong(table, preferred),
    ...Object.values(table.keys).map((fields) => lookupAmong(table, fields)),
  ];
  const canPage = ({ isPartial, columns }: Lookup) =>
    !isPartial && columns.every(({ description }) => canPageBy(description));
  return candidates.find((lookup) => lookup && canPage(lookup)) ?? table.lookup();
}
