import { checkWhere, isSkip } from "../model/arguments.ts";
import { checkFormat } from "../model/generated-format.ts";
import type { SchemaDescription } from "../model/schema-description.ts";
import { isD1, type Args, type Client, type Delegate } from "./client/delegate.ts";
import { isAlwaysSerializable, transactionNotingLevel } from "./client/isolation.ts";
import { rejecting } from "./client/promises.ts";
import type { ByKey } from "./extension-types.ts";
import { explainingFailures } from "./hook/explain-failures.ts";
import { queryHook } from "./hook/query-hook.ts";
import type { ModelKeys } from "./method-types.ts";
import { batches, page } from "./paging/page.ts";
import { findMany, findOne, findOneOrThrow, keyFromParam } from "./reads/find.ts";
import { findReferenced } from "./reads/references.ts";
import type { Call } from "./table/call.ts";
import { readKey } from "./table/keys.ts";
import { tables, type Settings, type Table } from "./table/table.ts";
import { withEmptyOrClosed } from "./table/where.ts";
import { changeList } from "./writes/lists.ts";
import { deleteMany, updateMany } from "./writes/many.ts";
import { deleteOne, updateOne } from "./writes/one.ts";
import { upsertOne } from "./writes/upsert.ts";

/** D1 binds 100 values, of which Prisma keeps two for a limit and an offset. */
const D1_PARAMETERS = 98;

/** Called by generated code, which exports the result as `byKey`. */
export function defineByKey<Models extends Record<string, ModelKeys>>(
  schema: SchemaDescription,
): ByKey<Models> {
  checkFormat(schema.format);
  function byKey(settings: Settings = {}) {
    const tableFor = tables(schema, settings);
    const onD1 = tables(schema, {
      ...settings,
      maxParameters: settings.maxParameters ?? D1_PARAMETERS,
    });
    const { tag = false, attributes } = settings;
    const extension = {
      name: "to-param",
      model: {
        $allModels: methods((model) => (isD1(model.$parent) ? onD1 : tableFor)(model.$name)),
      },
      query: {
        $allModels: {
          ...explainingFailures(tableFor),
          ...((tag || attributes) && { $allOperations: queryHook(tableFor, tag) }),
        },
      },
    };
    if (isAlwaysSerializable(schema)) return extension;
    return (base: Client & { $extends(extension: object): unknown }) =>
      base.$extends({ ...extension, client: { $transaction: transactionNotingLevel(base) } });
  }
  return byKey as unknown as ByKey<Models>;
}

function methods(tableOf: (model: Delegate) => Table) {
  function callOf(model: Delegate, given: Args = {}): Call {
    const stated = Object.entries(given).filter(([, value]) => !isSkip(value));
    const { by, ...args }: Args = Object.fromEntries(stated);
    const table = tableOf(model);
    checkWhere(table.name, args.where);
    const where = args.where && { where: withEmptyOrClosed(table, args.where) };
    return { model, uniqueKey: table.uniqueKey(by?.toString()), args: { ...args, ...where } };
  }

  const method = (run: (call: Call, subject: unknown) => Promise<unknown>) =>
    function (this: Delegate, subject: unknown, args?: Args) {
      return rejecting(() => run(callOf(this, args), subject));
    };
  const listMethod = (add: boolean) =>
    function (this: Delegate, key: unknown, field: string, items: unknown, args?: Args) {
      return rejecting(() => changeList(callOf(this, args), key, field, items, add));
    };
  const keyOf = ({ uniqueKey, args }: Call, source: unknown) =>
    readKey(uniqueKey, source, args.where);

  return {
    findByKey: method((call, key) => findOne(call, keyOf(call, key))),
    findByKeyOrThrow: method((call, key) => findOneOrThrow(call, keyOf(call, key))),
    findByParam: method((call, param) => findOne(call, keyFromParam(call, param))),
    findByParamOrThrow: method((call, param) => findOneOrThrow(call, keyFromParam(call, param))),
    findManyByKey: method(findMany),
    findManyByKeyOrThrow: method((call, keys) => findMany(call, keys, true)),
    findManyByReference: method(findReferenced),
    updateByKey: method(updateOne),
    upsertByKey: method(upsertOne),
    deleteByKey: method(deleteOne),
    updateManyByKey: method(updateMany),
    deleteManyByKey: method(deleteMany),
    addToList: listMethod(true),
    removeFromList: listMethod(false),
    pageByKey(this: Delegate, args?: Args) {
      return rejecting(() => page(callOf(this, args)));
    },
    async *batchesByKey(this: Delegate, args?: Args) {
      yield* batches(callOf(this, args));
    },
    /** How a grouping or a finder learns the model's columns. */
    "~table"(this: Delegate): Table {
      return tableOf(this);
    },
  };
}
