import { present } from "../core/errors.ts";
import { lowerFirst } from "../core/names.ts";
import { hint } from "../core/warn.ts";
import type { FinderContext, Lookups, WriteRequest } from "../finder/finder-types.ts";
import { holdsKey } from "../model/fingerprint.ts";
import { createMany, createOne } from "./creates/create.ts";
import { upsertMany, upsertOne } from "./creates/upsert.ts";
import { checkUnfiltered } from "./hidden/reach.ts";
import { movedRow } from "./history/moved.ts";
import { recordRename } from "./history/renamed.ts";
import { rowBatches } from "./lists/batches.ts";
import { noteLookup } from "./lists/found.ts";
import { neighbourRows } from "./lists/neighbours.ts";
import { listRows } from "./lists/row-list.ts";
import { rowsAt } from "./rows/address.ts";
import { findRow, findRows } from "./rows/find.ts";
import { storedFields } from "./rows/hidden-keys.ts";
import { askedOfOne } from "./rows/shape.ts";
import { withNeeds } from "./rows/with-needs.ts";
import { keyFor, statesRule } from "./rules/rules.ts";
import { storeAtStartUp, tableAtStartUp, type OpenedFinder } from "./setup.ts";
import { openVisit, type Visit } from "./visit.ts";
import { canEach, writeMany, writeOne } from "./writes/write.ts";

/** The lookups of one resource of a model's rows. Each opens a visit, and hands it to one part of the engine. */
export function rowLookups(finder: OpenedFinder): Lookups {
  const { layer, rules, history, model, options, target } = finder;
  const { name } = target.identity;
  if (lowerFirst(name) !== model)
    throw new TypeError(`${name}: this finder is for "${model}". Pass find.${lowerFirst(name)}().`);

  async function open(context: FinderContext, request?: WriteRequest): Promise<Visit> {
    const visit = await openVisit(finder, context, request?.tx);
    checkUnfiltered(visit);
    return visit;
  }
  const openBoth = async (context: FinderContext, request: WriteRequest) => ({
    toCreate: await open({ ...context, operation: "create" }, request),
    toUpdate: await open({ ...context, operation: "update" }, request),
  });

  return {
    sorts: Object.keys(options.sorts ?? {}),
    keyFieldsOf: (row, fields) => storedFields(layer, row, fields),
    isKeyLasting: holdsKey(target.identity, history?.lasting?.[model]),
    list: async (request, context) => listRows(await open(context), request),
    batches: async (request, context) => rowBatches(await open(context), request),
    neighbours: async (row, request, context) => neighbourRows(await open(context), row, request),
    narrowed: (where) => rowLookups({ ...finder, options: { ...options, narrowedBy: where } }),
    findMany: async (keys, context) => findRows(await open(context), keys),

    async find(address, context) {
      const visit = await open(context);
      if (!options.nulls && Object.values(address.key).includes(null))
        hint(
          `${name}: this URL has a null part, which finds no row. If such rows have pages, give the finder \`nulls: true\`.`,
        );
      const named = { table: visit.table, parents: target.parents, address };
      const asked = rowsAt(visit.table, target.parents, address, options.nulls);
      return noteLookup(visit, named, findRow(visit, asked, address));
    },

    async findMoved(address, context) {
      const visit = await open(context);
      const moved = await movedRow(visit, visit.table, target, address);
      return moved && ((await findRow(visit, moved.filter, address)) ?? false);
    },

    async asSelected(row, context) {
      const visit = await open(context);
      return withNeeds(visit.table, askedOfOne(visit), target.needs).asAsked(row);
    },

    ...(layer.explainsAppErrors && {
      explain(error) {
        const failure = storeAtStartUp(finder, model)?.failureOf(error);
        return failure?.kind === "taken" ? { reason: "taken", fields: failure.fields } : undefined;
      },
    }),

    statesRule(purpose) {
      const table = tableAtStartUp(finder, model);
      return table
        ? statesRule(rules, table, purpose)
        : keyFor(rules, { name }, purpose) !== undefined;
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
