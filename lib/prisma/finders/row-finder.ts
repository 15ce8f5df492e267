import { asFields, own, type Fields } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import { canPageBy } from "../../model/schema.ts";
import type { Address, FinderContext, FinderTarget, Lookups } from "../../routes/finder-types.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { page } from "../paging/page.ts";
import { findEach, onlyRow } from "../reads/find.ts";
import { columnFor } from "../table/column.ts";
import { comparable, readKey } from "../table/keys.ts";
import { refuseUnknown } from "../table/options.ts";
import { asStored } from "../table/stored-key.ts";
import { modelOf, type UniqueKey, type Table } from "../table/table.ts";
import { both, matching, whereOf, type FilterTree } from "./filter-tree.ts";
import { recordFormerKeys } from "./history.ts";
import { isParentThere } from "./list-parent.ts";
import { movedKey } from "./moved.ts";
import {
  allowedRows,
  pageOrFirst,
  unlessForeign,
  type CommonOptions,
  type Setup,
} from "./setup.ts";
import { equalToValues, uniqueKeyAmong, rowsAt } from "./url-filter.ts";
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
  function uniqueKeyOf(table: Table, fields: readonly string[]): UniqueKey {
    const uniqueKey = uniqueKeyAmong(table, fields);
    if (uniqueKey) return uniqueKey;
    const keys = Object.keys(table.keys).join(" or ");
    throw new TypeError(
      `${name}: ${fields.join(", ")} is not a unique key, so a finder can't find by it. Use ${name}.by.${keys}.`,
    );
  }

  const fullSelection = (model: Delegate, table: Table) =>
    withNeeds(model, table, { ...selection, ...(Boolean(include) && { include }) }, needs);

  async function findIn(
    asked: (table: Table) => FilterTree | null,
    address: Address,
    context: FinderContext,
  ) {
    const { model, table } = await open();
    const supplied = address.parents.length ? Object.keys(parents[0]?.fields ?? {}) : [];
    const uniqueKey = uniqueKeyOf(table, [...identity.fields, ...supplied]);
    const tree = asked(table);
    const allowed = tree && (await allowedRows(setup, table, options, context));
    if (!tree || !allowed) return null;

    const query = {
      ...fullSelection(model, table).args,
      where: whereOf(model, table, both(tree, allowed)),
    };
    if (address.orderBy) {
      const orderBy = Object.entries(address.orderBy).map(([field, order]) => ({ [field]: order }));
      return unlessForeign(model.findFirst({ ...query, orderBy }));
    }
    const mayBeSeveral =
      uniqueKey.isPartial ||
      [address.key, ...address.parents].some((key) => Object.values(key).includes(null));
    return unlessForeign(mayBeSeveral ? onlyRow(model, uniqueKey, query) : model.findFirst(query));
  }

  return {
    sorts: Object.keys(sorts),

    find: (address, context) =>
      findIn((table) => rowsAt(table, parents, address, nulls), address, context),

    async findMany(keys, context) {
      const { model, table } = await open();
      const uniqueKey = uniqueKeyOf(table, identity.fields);
      const allowed = await allowedRows(setup, table, options, context);
      if (!allowed) return keys.map(() => null);
      const args = {
        ...withNeeds(model, table, selection, needs).args,
        where: whereOf(model, table, allowed),
      };
      const asked = keys.map((key) =>
        equalToValues(table, key, nulls) ? readKey(uniqueKey, key, undefined) : null,
      );
      const rows = await findEach({ model, uniqueKey, args }, asked);
      // A key may have more fields than the unique key, and they must match as well.
      const extra = Object.keys(keys[0] ?? {})
        .filter((field) => !uniqueKey.identity.fields.includes(field))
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
      const tree = rowsAt(table, parents, address, nulls);
      const allowed = await allowedRows(setup, table, options, context, where);
      const orderBy = own(sorts, sort);
      const asked = selection.select
        ? { select: { ...selection.select, ...asFields(listed) } }
        : { ...selection, ...(Boolean(listed) && { include: listed }) };
      const args = {
        ...withNeeds(model, table, asked, needs).args,
        ...paging,
        orderBy,
        where: whereOf(model, table, tree && allowed && both(tree, allowed)),
      };
      const uniqueKey = pagingKey(table, orderBy === undefined ? identity.fields : []);
      const [isThere, found] = await Promise.all([
        isParentThere(setup, db, table, parents, address),
        pageOrFirst(cursor, (from) => page({ model, uniqueKey, args: { ...args, ...from } })),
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
function pagingKey(table: Table, preferred: readonly string[]): UniqueKey {
  const candidates = [
    uniqueKeyAmong(table, preferred),
    ...Object.values(table.keys).map((fields) => uniqueKeyAmong(table, fields)),
  ];
  const canPage = ({ isPartial, columns }: UniqueKey) =>
    !isPartial && columns.every(({ description }) => canPageBy(description));
  return candidates.find((uniqueKey) => uniqueKey && canPage(uniqueKey)) ?? table.uniqueKey();
}
