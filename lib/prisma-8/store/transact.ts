import { ProjectionItem, SelectAst } from "@prisma/orm-postgres/relational-core/ast";
import { describe } from "../../core/errors.ts";
import type { TransactionNeeds } from "../../store/transactions.ts";
import { isPostgresClient, isSession, type Session } from "../client.ts";
import { sql } from "../sql/sql.ts";
import { onSession, runSelect, type Connection } from "./connection.ts";

/** The same connection in a transaction that the app passed as `tx`. */
export function joinedTo(connection: Connection, tx: unknown): Connection {
  if (!isSession(tx))
    throw new TypeError(
      `finders: \`tx\` is ${describe(tx)}. Pass what db.transaction(async (tx) => …) gave.`,
    );
  return {
    client: connection.client,
    session: tx,
    transaction: isPostgresClient(tx) ? "none" : "app's",
  };
}

/** Runs the work so that a throw undoes it: in a transaction, or in a savepoint of the one that is open. */
export function undoable<T>(
  connection: Connection,
  work: (inside: Connection) => Promise<T>,
  isSerializable = connection.isSerializable ?? false,
): Promise<T> {
  const inside = (session: Session) =>
    work({ ...connection, session, transaction: "own", isSerializable });
  const isRaised = isSerializable && connection.transaction === "none";
  return onSession(connection, (session) =>
    isRaised
      ? session.transaction(inside, { isolationLevel: "Serializable" })
      : session.transaction(inside),
  );
}

export async function inTransaction<T>(
  connection: Connection,
  { write, reason, isSerializable }: Pick<TransactionNeeds, "write" | "reason" | "isSerializable">,
  work: (inside: Connection) => Promise<T>,
): Promise<T> {
  const { transaction } = connection;
  const isUnsure = isSerializable && transaction !== "none" && !connection.isSerializable;
  if (isUnsure && (await isolationOf(connection)) !== "serializable")
    throw new Error(
      `${write.table.name}: ${reason}, so in this transaction two rivals could both succeed. Nothing was written. Open it with { isolationLevel: "Serializable" }, or make the call outside a transaction.`,
    );
  return transaction === "own" ? work(connection) : undoable(connection, work, isSerializable);
}

async function isolationOf(connection: Connection): Promise<unknown> {
  const level = sql`current_setting('transaction_isolation')`;
  const asked = ProjectionItem.of("level", level, { codecId: "pg/text@1" });
  const [row] = await runSelect(connection, SelectAst.noFrom().withProjection([asked]));
  return row?.level;
}
