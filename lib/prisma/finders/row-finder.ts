import type { Fields } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import { onceWarner } from "../../core/warn.ts";
import type { FinderContext, FinderTarget, Lookups } from "../../resource/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import { findEach, onlyRow } from "../reads/find.ts";
import { columnFor } from "../table/column.ts";
import { comparable, readKey } from "../table/keys.ts";
import { asStored } from "../table/stored-key.ts";
import type { Table, UniqueKey } from "../table/table.ts";
import { allOf, matching, whereOf, type FilterTree } from "./filter-tree.ts";
import { recordFormerKeys } from "./history.ts";
import { movedKey } from "./moved.ts";
import { firstRow, orNothing } from "./queries.ts";
import { listRows } from "./row-list.ts";
import { openRows, type RowOptions, type Rows } from "./rows.ts";
import type { Setup } from "./setup.ts";
import { equalToValues, rowsAt, uniqueKeyAmong } from "./url-filter.ts";

/** The lookups of one resource of a model's rows. */
export function rowLookups(
  setup: Setup,
  modelName: string,
  options: RowOptions,
  target: FinderTarget,
): Lookups {
  const { name } = target.identity;
  if (lowerFirst(name) !== modelName)
    throw new TypeError(
      `${name}: this finder is for "${modelName}". Pass find.${lowerFirst(name)}().`,
    );
  const open = (context?: FinderContext) => openRows(setup, options, target, context);
  const warn = onceWarner();

  return {
    sorts: Object.keys(options.sorts ?? {}),
    list: async (request, context) => listRows(await open(context), request, warn),
    findMany: async (keys, context) => findMany(await open(context), keys),
    asSelected: async (row, context) => (await open(context)).asSelected(row),

    async find(address, context) {
      const rows = await open(context);
      return findAmong(rows, rowsAt(rows.table, target.parents, address, options.nulls), address);
    },

    async findMoved(address, context) {
      const rows = await open(context);
      const moved = await movedKey(rows.access, rows.table, target, address);
      return moved && ((await findAmong(rows, matching(moved), address)) ?? false);
    },

    async recordRename(before, after, context) {
      const { access, table } = await open(context);
      if (setup.history) await recordFormerKeys(setup.history, access.db, table, before, after);
    },
  };
}

/** The one allowed row among those asked for. */
async function findAmong(rows: Rows, asked: FilterTree | null, address: Address) {
  const { model, table, target } = rows;
  const supplied = address.parents.length ? Object.keys(target.parents[0]?.fields ?? {}) : [];
  const uniqueKey = uniqueKeyOf(table, [...target.identity.fields, ...supplied]);
  const tree = asked && allOf(asked, await rows.allowed());
  if (!tree) return null;

  const args = await rows.selectionOfOne();
  if (address.orderBy) {
    const orderBy = Object.entries(address.orderBy).map(([field, order]) => ({ [field]: order }));
    return firstRow(rows, tree, { ...args, orderBy });
  }
  const mayBeSeveral =
    uniqueKey.isPartial ||
    [address.key, ...address.parents].some((key) => Object.values(key).includes(null));
  return mayBeSeveral
    ? orNothing(onlyRow(model, uniqueKey, { ...args, where: whereOf(model, table, tree) }))
    : firstRow(rows, tree, args);
}

async function findMany(rows: Rows, keys: readonly Fields[]) {
  const { model, table, target, options } = rows;
  const uniqueKey = uniqueKeyOf(table, target.identity.fields);
  const allowed = await rows.allowed();
  if (!allowed) return keys.map(() => null);
  const args = { ...(await rows.selectionOfMany()), where: whereOf(model, table, allowed) };
  const asked = keys.map((key) =>
    equalToValues(table, key, options.nulls) ? readKey(uniqueKey, key, undefined) : null,
  );
  const found = await findEach({ model, uniqueKey, args }, asked);
  // A key may have more fields than the unique key, and they must match as well.
  const extra = target.identity.fields
    .filter((field) => !uniqueKey.identity.fields.includes(field))
    .map((field) => columnFor(table.schema, table.name, field));
  const matches = (row: Fields, key: Fields) =>
    extra.every(
      (one) => comparable(one, asStored(extra, row)[one.field]) === comparable(one, key[one.field]),
    );
  return keys.map((key, at) => (found[at] && matches(found[at], key) ? found[at] : null));
}

/** The unique key that these fields hold. */
function uniqueKeyOf(table: Table, fields: readonly string[]): UniqueKey {
  const uniqueKey = uniqueKeyAmong(table, fields);
  if (uniqueKey) return uniqueKey;
  const keys = Object.keys(table.keys).join(" or ");
  throw new TypeError(
    `${table.name}: ${fields.join(", ")} is not a unique key, so a finder can't find by it. Use ${table.name}.by.${keys}.`,
  );
}
