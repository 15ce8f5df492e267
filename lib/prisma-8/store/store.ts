import { memoized } from "../../core/memoized.ts";
import type { Annotations } from "../../model/facts.ts";
import type { DataLayer, Store } from "../../store/store.ts";
import type { TableSettings } from "../../store/table/table.ts";
import { isPostgresClient } from "../client.ts";
import type { ContractJson } from "../contract/contract-json.ts";
import { tablesOfContract, type ContractTables } from "../contract/tables.ts";
import { groupsInSql } from "../groups/groups.ts";
import { filterForApp, filterOfApp } from "../syntax/read-filter.ts";
import { columnsOfOrder } from "../syntax/read-order.ts";
import { selectionOfApp } from "../syntax/read-selection.ts";
import type { Connection } from "./connection.ts";
import { failureOfError } from "./failures.ts";
import { insertRows } from "./insert.ts";
import { judgeProposed } from "./judge.ts";
import {
  countOfRows,
  firstRowOf,
  rowsAmong,
  rowsByKeys,
  rowsByRelated,
  rowsFollowing,
} from "./reads.ts";
import { inTransaction, joinedTo } from "./transact.ts";
import { updateEachRow } from "./update-each.ts";
import { deleteRows, updateRows } from "./writes.ts";

/** Prisma 8 on PostgreSQL. `attributes` are the app's rules for each model's values. */
export function prisma8(attributes?: TableSettings["attributes"]): DataLayer {
  const known = new WeakMap<
    ContractJson,
    (annotations: Annotations | undefined) => ContractTables
  >();
  return {
    selectionOptions: ["select", "include"],
    explainsAppErrors: true,
    asStored: (_, row) => row,
    storeOf(client, model, { facts } = {}) {
      if (!isPostgresClient(client))
        throw new TypeError(
          `${model}: pass the client that postgres() from @prisma/orm-postgres gave. For Prisma 6 or 7, import from to-param/prisma.`,
        );
      const { contract } = client;
      const tablesFor =
        known.get(contract) ??
        memoized((annotations: Annotations | undefined) =>
          tablesOfContract(contract, annotations, attributes),
        );
      known.set(contract, tablesFor);
      return postgresStore(tablesFor(facts?.annotations), {
        client,
        session: client,
        transaction: "none",
      });
    },
  };
}

function postgresStore(tables: ContractTables, connection: Connection): Store {
  const { client } = connection;
  return {
    table: tables.table,
    asStored: (_, row) => row,
    failureOf: (error) => failureOfError(tables, error),

    filterOf: (table, given, label) => filterOfApp(client, table, given, label),
    selectionOf: (table, given) => selectionOfApp(client, table, given),
    orderOf: (table, given) => columnsOfOrder(client, table, given),
    dataOf: (_, given) => given,
    forApp: filterForApp,

    findFirst: (query) => firstRowOf(connection, query),
    findAll: (query, among) => rowsAmong(connection, query, among),
    findByKeys: (query, keys) => rowsByKeys(connection, query, keys),
    findAfter: (query, from, count) => rowsFollowing(connection, query, from, count),
    findByParent: (query, order, count) => rowsByRelated(connection, query, order, count),
    count: (table, where) => countOfRows(connection, table, where),
    group: (query) => groupsInSql(connection, query),

    judge: (table, test, proposed) => judgeProposed(connection, table, test, proposed),
    insert: (insert) => insertRows(connection, insert),
    update: (update) => updateRows(connection, update),
    updateEach: (table, guard, updates) => updateEachRow(connection, table, guard, updates),
    delete: (write) => deleteRows(connection, write),
    inspect: () => ({ statements: 1, mustReadFirst: false }),
    reasonToHold: () => undefined,
    mayHideWrittenRows: false,

    transaction: connection.transaction,
    joining: async (tx) => postgresStore(tables, joinedTo(connection, tx)),
    checkJoined: async () => {},
    transact: (needs, work) =>
      inTransaction(connection, needs, (inside) => work(postgresStore(tables, inside))),
  };
}
