import type { CollectionState } from "@prisma/orm-postgres/orm-client";
import type { OrderByItem, SelectAst } from "@prisma/orm-postgres/relational-core/ast";
import { present } from "../core/errors.ts";
import { asFields, type Fields } from "../core/fields.ts";
import type { Table } from "../store/table/table.ts";
import type { ContractJson } from "./contract/contract-json.ts";
import { placeOf } from "./contract/tables.ts";

// Prisma 8's client, as code that knows no contract sees it.

/** What a filter, an order or an update's function is called with. */
export type RowCallback<Result> = (row: Fields, tools: unknown) => Result;

/** A query of one model. */
export interface Collection {
  readonly state: Pick<CollectionState, "filters" | "tables">;
  where(filter: RowCallback<unknown> | object): Collection;
  select(...fields: readonly string[]): Collection;
  include(relation: string, refine?: (related: Collection) => unknown): Collection;
  combine(branches: Fields): unknown;
  orderBy(orders: readonly RowCallback<OrderByItem>[]): Collection;
  limit(count: number): Collection;
  all(): PromiseLike<Fields[]>;
  createAll(rows: readonly Fields[]): PromiseLike<Fields[]>;
  createAndCount(rows: readonly Fields[], options?: { onConflict: "skip" }): Promise<number>;
  updateAll(data: RowCallback<Fields>): PromiseLike<Fields[]>;
  updateAndCount(data: RowCallback<Fields>): Promise<number>;
  deleteAndCount(): Promise<number>;
}

/** The client itself, or one of its transactions. */
export interface Session {
  readonly orm: Readonly<Record<string, Readonly<Record<string, Collection>>>>;
  query(plan: { ast: SelectAst; params: unknown[]; meta: object }): PromiseLike<Fields[]>;
  transaction<T>(work: (tx: Session) => Promise<T>, options?: object): Promise<T>;
}

export interface PostgresClient extends Session {
  readonly contract: ContractJson;
}

export function isSession(given: unknown): given is Session {
  const { orm, query, transaction } = asFields(given);
  return Boolean(orm) && typeof query === "function" && typeof transaction === "function";
}

/** A transaction has no contract of its own. */
export function isPostgresClient(given: unknown): given is PostgresClient {
  return isSession(given) && asFields(asFields(given).contract).target === "postgres";
}

export function collectionOf({ orm }: Session, table: Table): Collection {
  return present(orm[placeOf(table).namespace]?.[table.name]);
}

/** The name that a query has for its table. */
export const aliasOfRows = ({ state }: Collection) => state.tables.root.alias;

/** The same, where there is only the row that a function was given. */
export function aliasOfRow(table: Table, row: Fields): string {
  const [field = ""] = Object.keys(table.columns);
  const { table: alias }: { table: string } = Object(row[field]).buildAst();
  return alias;
}
