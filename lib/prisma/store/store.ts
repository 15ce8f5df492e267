import { entriesOfOrder } from "../../model/order-by.ts";
import type { DataLayer, Store } from "../../store/store.ts";
import { failureOf } from "../client/failure-kinds.ts";
import { readFilter } from "../filters/read-filter.ts";
import { whereOf } from "../filters/write-filter.ts";
import { groupsOfView } from "../groups/groups.ts";
import { openView } from "../groups/view.ts";
import { rowsByParent } from "../paging/by-parent.ts";
import { rowsAfter } from "../paging/rows-after.ts";
import { hasOtherExtensions } from "../private/client-fields.ts";
import { asStored } from "../private/result-proxy.ts";
import { isSkip, listOf, withoutSkips } from "../private/skip.ts";
import { findEach } from "../reads/find.ts";
import type { KeyCall } from "../table/call.ts";
import { delegatesOf, type Delegates } from "./delegates.ts";
import { checkMiss, countRows, findAllRows, findFirstRow, queryOf } from "./find.ts";
import { sendInsert } from "./insert.ts";
import { answerOfRow } from "./judge.ts";
import { readSelection } from "./read-selection.ts";
import { sendEach, sendStatements, sendUpdate } from "./send.ts";
import { modelOf } from "./tables.ts";
import { checkJoined, inAppTransaction, transact, transactionOf } from "./transact.ts";
import { inspectWrite, whyUnguarded } from "./write-statements.ts";

/** Prisma 6 and 7, for a client that extends `byKey()`. */
export const PRISMA: DataLayer = {
  selectionOptions: ["include", "select", "omit", "relationLoadStrategy"],
  asStored,
  storeOf: (client, home, { isForWrite = false } = {}) =>
    prismaStore(delegatesOf((name) => modelOf(client, name), home, isForWrite)),
};

/** For a call of one model's own method. */
export function storeOfCall({ model, uniqueKey: { table } }: KeyCall): Store {
  const only = delegatesOf(() => ({ model, table }), table.name, false);
  return prismaStore({ ...only, forRead: () => model });
}

function prismaStore(models: Delegates): Store {
  const { any } = models;
  return {
    table: models.table,
    asStored,
    failureOf,

    filterOf: readFilter,
    selectionOf: (table, given) => readSelection(any.$parent, table, given),
    orderOf: ({ name }, given) =>
      entriesOfOrder(name, listOf(given)).filter(([, one]) => !isSkip(one)),
    dataOf: withoutSkips,
    forApp: (table, filter) => whereOf(any, table, filter),

    findFirst: (query) => findFirstRow(models, query),
    findAll: (query, among) => findAllRows(models, query, among),
    findByKeys: (query, { uniqueKey, keys }) =>
      findEach({ ...queryOf(models, query), uniqueKey }, keys),
    findAfter: (query, from, count) => rowsAfter(queryOf(models, query), query, from, count),
    findByParent: (query, order, count) =>
      rowsByParent(queryOf(models, query), query, order, count),
    count: (table, where) => countRows(models, table, where),
    group: (query) => groupsOfView(openView(models.forRead(query.table), query)),
    checkMiss: (where, keys) => checkMiss(models, where, keys),

    judge: async (table, test, proposed) => proposed.map((row) => answerOfRow(table, test, row)),
    insert: (insert) => sendInsert(models, insert),
    update: (update) => sendUpdate(models, update),
    updateEach: (table, guard, updates) => sendEach(models, table, guard, updates),
    delete: (write) => sendStatements(models, write),
    inspect: (write) => inspectWrite(models, write),
    reasonToHold: (table, guard, isJudged) => whyUnguarded(any, table, guard, isJudged),
    get mayHideWrittenRows() {
      return hasOtherExtensions(any);
    },

    get transaction() {
      return transactionOf(models);
    },
    joining: async (tx) => prismaStore(await inAppTransaction(models, tx)),
    checkJoined: (write) => checkJoined(models, write),
    transact: (needs, work) => transact(models, needs, (inside) => work(prismaStore(inside))),
  };
}
