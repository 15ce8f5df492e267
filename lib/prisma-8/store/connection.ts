import { collectOrderedParamRefs, type SelectAst } from "@prisma/orm-postgres/relational-core/ast";
import { asFields, type Fields } from "../../core/fields.ts";
import type { Store } from "../../store/store.ts";
import type { Table } from "../../store/table/table.ts";
import { collectionOf, type Collection, type PostgresClient, type Session } from "../client.ts";

/** Where one Store's statements go. */
export interface Connection {
  readonly client: PostgresClient;
  /** The client, or the transaction that the statements are in. */
  readonly session: Session;
  readonly transaction: Store["transaction"];
  readonly isSerializable?: boolean;
}

/** The last piece of work that was given to each of the app's transactions. */
const queues = /* @__PURE__ */ new WeakMap<Session, Promise<unknown>>();

/** Prisma refuses a transaction's statements while one of its savepoints is open, so calls that share one take turns. */
export function onSession<T>(
  { session, transaction }: Connection,
  work: (session: Session) => PromiseLike<T>,
): Promise<T> {
  const run = async () => work(session);
  if (transaction !== "app's") return run();
  const done = (queues.get(session) ?? Promise.resolve()).then(run, run);
  queues.set(session, done);
  return done;
}

/** Runs a query of one model. */
export function onRows<T>(
  connection: Connection,
  table: Table,
  work: (rows: Collection) => PromiseLike<T>,
) {
  return onSession(connection, (session) => work(collectionOf(session, table)));
}

/** Runs a SELECT that no collection can state. It passes the app's middleware as any other does. */
export function runSelect(connection: Connection, ast: SelectAst): Promise<Fields[]> {
  const { target, targetFamily, profileHash, storage } = connection.client.contract;
  const meta = {
    target,
    targetFamily,
    profileHash,
    storageHash: storage.storageHash,
    lane: "to-param",
  };
  const params = collectOrderedParamRefs(ast).map((reference) => asFields(reference).value);
  return onSession(connection, (session) => session.query({ ast, params, meta }));
}
