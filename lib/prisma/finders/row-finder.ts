import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import { hint } from "../../core/warn.ts";
import type {
  FinderContext,
  FinderTarget,
  Lookups,
  WriteRequest,
} from "../../finder/finder-types.ts";
import { authorizedAs } from "../../finder/unfiltered-rows.ts";
import { holdsKey } from "../../model/fingerprint.ts";
import type { Address } from "../../routes/params.ts";
import type { Args } from "../client/delegate.ts";
import { findEach, onlyRow } from "../reads/find.ts";
import { columnFor, toDatabase } from "../table/column.ts";
import { mayMissByFormat, refuseOtherFormats } from "../table/date-formats.ts";
import { comparable, readKey } from "../table/keys.ts";
import { coveredBy, refuseUncovered } from "../table/partial-keys.ts";
import { asStored } from "../table/stored-key.ts";
import type { UniqueKey } from "../table/table.ts";
import { createMany, createOne } from "./creates/create.ts";
import { upsertMany, upsertOne } from "./creates/upsert.ts";
import { allOf, matching, whereOf, type FilterTree } from "./filter-tree.ts";
import { storedFields } from "./hidden-keys.ts";
import { movedRow } from "./history/moved.ts";
import { recordRename } from "./history/renamed.ts";
import { noteLookup } from "./lists/found.ts";
import { listRows, neighbourRows } from "./lists/row-list.ts";
import { firstRow, orNothing } from "./queries.ts";
import { openRows, type RowOptions, type Rows } from "./rows.ts";
import { keyFor, statesRule } from "./rules.ts";
import type { Selection } from "./selection.ts";
import type { Setup } from "./setup.ts";
import {
  equalToValues,
  hasFineTimeAt,
  refuseUncoveredAt,
  rowsAt,
  uniqueKeyOf,
} from "./url-filter.ts";
import { canEach, writeMany, writeOne } from "./writes/write.ts";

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
  const open = (context?: FinderContext, request?: WriteRequest) =>
    openRows(setup, options, target, context, request?.tx);
  const openBoth = async (context: FinderContext, request: WriteRequest) => ({
    toCreate: await open({ ...context, operation: "create" }, request),
    toUpdate: await open({ ...context, operation: "update" }, request),
  });

  return {
    sorts: Object.keys(options.sorts ?? {}),
    keyFieldsOf: storedFields,
    isKeyLasting: holdsKey(target.identity, setup.history?.lasting?.[modelName]),
    list: async (request, context) => listRows(await open(context), request),
    neighbours: async (row, request, context) => neighbourRows(await open(context), row, request),
    narrowed: (where) => rowLookups(setup, modelName, { ...options, narrowedBy: where }, target),
    findMany: async (keys, context) => findMany(await open(context), keys),
    asSelected: async (row, context) => (await open(context)).asSelected(row),

    async find(address, context) {
      const rows = await open(context);
      if (!options.nulls && Object.values(address.key).includes(null))
        hint(
          `${name}: this URL has a null part, which finds no row. If such rows have pages, give the finder \`nulls: true\`.`,
        );
      const { access, table } = rows;
      const finding = findAmong(
        rows,
        rowsAt(table, target.parents, address, options.nulls),
        address,
      );
      return noteLookup(access, { table, parents: target.parents, address }, finding);
    },

    async findMoved(address, context) {
      const rows = await open(context);
      const moved = await movedRow(rows.access, rows.table, target, address);
      return moved && ((await findAmong(rows, matching(moved.filter), address)) ?? false);
    },

    statesRule(purpose) {
      const table = setup.tableOf(name);
      return table
        ? statesRule(setup.rules, table, purpose)
        : keyFor(setup.rules, { name }, purpose) !== undefined;
    },
    canEach: async (given, request, context) => canEach(await open(context, request), given),
    create: async (data, request, context) =>
      createOne(await open(context, request), data, request),
    createMany: async (data, request, context) =>
      createMany(await open(context, request), data, request),
    upsert: async (data, request, context) =>
      upsertOne(await openBoth(context, request), data, request),
    upsertMany: async (data, request, context) =>
      upsertMany(await openBoth(context, request), data, request),
    recordRename: async (before, after, context, request) =>
      recordRename(await open(context, request), before, after),
    update: async (row, data, request, context) =>
      present(await writeOne(await open(context, request), { ...request, given: [row], data })),
    async delete(row, request, context) {
      await writeOne(await open(context, request), { ...request, given: [row] });
    },
    updateMany: async (given, data, request, context) =>
      writeMany(await open(context, request), { ...request, given, data }),
    deleteMany: async (given, request, context) =>
      writeMany(await open(context, request), { ...request, given }),
  };
}

/** The one allowed row among those asked for. */
async function findAmong(rows: Rows, asked: FilterTree | null, address: Address) {
  const { model, table, target } = rows;
  const supplied = address.parents.length ? Object.keys(target.parents[0]?.fields ?? {}) : [];
  const uniqueKey = uniqueKeyOf(table, [...target.identity.fields, ...supplied]);
  const allowed = asked && allOf(await rows.allowed(), matching(coveredBy(uniqueKey)));
  const selection = await rows.selectionOfOne();
  const tree = allOf(asked, allowed, selection.parents);
  if (!allowed || !tree) return null;
  refuseUncoveredAt(table, target.parents, address, allowed);

  const mayBeSeveral =
    uniqueKey.isPartial ||
    hasFineTimeAt(table, target.parents, address) ||
    [address.key, ...address.parents].some((key) => Object.values(key).includes(null));
  function read(args: Args) {
    const orderBy = Object.entries(address.orderBy ?? {}).map(([field, order]) => ({
      [field]: order,
    }));
    if (orderBy.length) return firstRow(rows, tree, { ...args, orderBy });
    return mayBeSeveral
      ? orNothing(onlyRow(model, uniqueKey, { ...args, where: whereOf(model, table, tree) }))
      : firstRow(rows, tree, args);
  }
  const [row] = await readShown(selection, async (args) => [await read(args)]);
  if (!row && !address.orderBy && mayMissByFormat(uniqueKey))
    await checkMiss(rows, uniqueKey, address, allowed);
  return row ?? null;
}

/** Throws if the row may be there, with its time in another format. */
async function checkMiss(rows: Rows, whole: UniqueKey, address: Address, allowed: FilterTree) {
  const { model, table, target } = rows;
  // The rest of the key comes from the parent.
  const columns = whole.columns.filter(({ field }) => Object.hasOwn(address.key, field));
  const under = rowsAt(table, target.parents, { ...address, key: {} }, true);
  const args = { where: whereOf(model, table, allOf(under, allowed)) };
  const key = columns.map((column) => toDatabase(column, address.key[column.field]));
  if (!key.includes(undefined))
    await refuseOtherFormats({ model, uniqueKey: { ...whole, columns }, args }, [key]);
}

async function findMany(rows: Rows, keys: readonly Fields[]) {
  const { model, table, target, options } = rows;
  const uniqueKey = uniqueKeyOf(table, target.identity.fields);
  const selection = await rows.selectionOfMany();
  const allowed = allOf(await rows.allowed(), matching(coveredBy(uniqueKey)), selection.parents);
  if (!allowed) return keys.map(() => null);
  const where = whereOf(model, table, allowed);
  refuseUncovered(uniqueKey, where);
  const asked = keys.map((key) =>
    equalToValues(table, key, options.nulls) ? readKey(uniqueKey, key, undefined) : null,
  );
  // A key may have more fields than the unique key, and they must match as well.
  const extra = target.identity.fields
    .filter((field) => !uniqueKey.identity.fields.includes(field))
    .map((field) => columnFor(table.schema, table.name, field));
  const matches = (row: Fields, key: Fields) =>
    extra.every(
      (one) => comparable(one, asStored(extra, row)[one.field]) === comparable(one, key[one.field]),
    );
  return readShown(selection, async (args) => {
    const found = await findEach({ model, uniqueKey, args: { ...args, where } }, asked);
    return found.map((row, at) => (row && matches(row, present(keys[at])) ? row : null));
  });
}

/** The rows as the caller gets them. Only if `authorize` asks are they read again, with their hidden children. */
async function readShown(
  { args, shown, unfiltered }: Selection,
  read: (args: Args) => Promise<(Fields | null)[]>,
): Promise<(Fields | null)[]> {
  const found = await read(args);
  const distinct = [...new Set(found)].filter((row) => row !== null);
  const byFound = new Map((await shown(distinct)).map((row, at) => [distinct[at], row]));
  const rows = found.map((row) => (row && byFound.get(row)) ?? null);

  let whole: Promise<(Fields | null)[]> | undefined;
  for (const [at, row] of rows.entries()) {
    if (!row || !unfiltered) continue;
    authorizedAs(row, async () => {
      const again = (await (whole ??= read(unfiltered.args)))[at];
      return again && unfiltered.hide(again);
    });
  }
  return rows;
}
