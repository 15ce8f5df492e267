import { refuseUncovered } from "../engine/rows/partial-keys.ts";
import { checkWhere } from "../model/arguments.ts";
import { checkFormat } from "../model/generated-format.ts";
import type { SchemaDescription } from "../model/schema-description.ts";
import { allOf } from "../store/filter.ts";
import type { Table } from "../store/table/table.ts";
import type { Args, Client, Delegate } from "./client/delegate.ts";
import { isAlwaysSerializable, transactionNotingLevel } from "./client/isolation.ts";
import type { ByKey } from "./extension-types.ts";
import { onTop, whereOf } from "./filters/write-filter.ts";
import { explainingFailures } from "./hook/explain-failures.ts";
import { queryHook } from "./hook/query-hook.ts";
import type { ModelKeys } from "./method-types.ts";
import { batches, page } from "./page-by-key.ts";
import { isD1 } from "./private/client-fields.ts";
import { onPrimary } from "./private/handles.ts";
import { chosen, rejecting } from "./private/promises.ts";
import { isSkip } from "./private/skip.ts";
import { findMany, findOne, findOneOrThrow, keyFromParam } from "./reads/find.ts";
import { findReferenced } from "./reads/references.ts";
import { tables, type Settings } from "./store/tables.ts";
import { keyInCall, keysInCall, type KeyCall } from "./table/call.ts";
import { mayMissByFormat, refuseOtherFormats } from "./table/date-formats.ts";
import { closed } from "./table/where.ts";
import { refuseWriteByFineId } from "./writes/by-filter.ts";
import { changeList } from "./writes/lists.ts";
import { deleteMany, updateMany } from "./writes/many.ts";
import { deleteOne, updateOne } from "./writes/one.ts";
import { upsertByKey } from "./writes/upsert.ts";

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
    const hasQueryHook = tag || Boolean(attributes);
    const extension = {
      name: "to-param",
      model: {
        $allModels: methods((model) => (isD1(model.$parent) ? onD1 : tableFor)(model.$name)),
      },
      query: {
        $allModels: {
          ...explainingFailures(tableFor, hasQueryHook),
          ...(hasQueryHook && { $allOperations: queryHook(tableFor, tag) }),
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
  function callOf(model: Delegate, given: Args = {}): KeyCall {
    const stated = Object.entries(given).filter(([, value]) => !isSkip(value));
    const { by, ...args }: Args = Object.fromEntries(stated);
    const table = tableOf(model);
    checkWhere(table.name, args.where);
    const uniqueKey = table.uniqueKey(by?.toString());
    const theirs = args.where && closed(table, args.where, model);
    if (uniqueKey.isPartial) refuseUncovered(uniqueKey, onTop(table, theirs));
    const where = uniqueKey.isPartial
      ? whereOf(model, table, allOf(onTop(table, theirs), uniqueKey.covered))
      : theirs;
    return { model, uniqueKey, args: { ...args, ...(where && { where }) } };
  }

  const method = (run: (call: KeyCall, subject: unknown) => Promise<unknown>) =>
    function (this: Delegate, subject: unknown, args?: Args) {
      return rejecting(() => run(callOf(this, args), subject));
    };
  /** A write that missed a row by the format of its time would pass it over, or create it again. */
  const writeMethod = (
    run: (call: KeyCall, subject: unknown) => Promise<unknown>,
    isBulk = false,
  ) =>
    method((call, subject) => {
      if (isBulk) refuseWriteByFineId(call.uniqueKey.table);
      const write = () => run(call, subject);
      if (!mayMissByFormat(call.uniqueKey)) return write();
      const keys = keysInCall(call, isBulk ? subject : [subject]);
      const checking = { ...call, model: onPrimary(call.model) };
      return chosen(() => refuseOtherFormats(checking, keys).then(() => write));
    });
  const listMethod = (add: boolean) =>
    function (this: Delegate, key: unknown, field: string, items: unknown, args?: Args) {
      return rejecting(() => changeList(callOf(this, args), key, field, items, add));
    };

  return {
    findByKey: method((call, key) => findOne(call, keyInCall(call, key))),
    findByKeyOrThrow: method((call, key) => findOneOrThrow(call, keyInCall(call, key))),
    findByParam: method((call, param) => findOne(call, keyFromParam(call, param))),
    findByParamOrThrow: method((call, param) => findOneOrThrow(call, keyFromParam(call, param))),
    findManyByKey: method(findMany),
    findManyByKeyOrThrow: method((call, keys) => findMany(call, keys, true)),
    findManyByReference: method(findReferenced),
    updateByKey: writeMethod(updateOne),
    upsertByKey: writeMethod(upsertByKey),
    deleteByKey: writeMethod(deleteOne),
    updateManyByKey: writeMethod(updateMany, true),
    deleteManyByKey: writeMethod(deleteMany, true),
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
