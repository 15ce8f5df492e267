import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { citext } from "@electric-sql/pglite/contrib/citext";

/** The protocol's messages that leave a statement unfinished: Parse, Bind, Describe, Execute, Close and Flush. */
const UNFINISHED = "PBDECH";

/**
 * All connections share PGlite's one session, and its server changes over between any two messages
 * outside a transaction. One connection's values could then be bound to another's statement. So this
 * tells the server that a transaction is open until the statement has ended.
 */
function withWholeStatements(db) {
  let isUnfinished = false;
  return {
    waitReady: db.waitReady,
    exec: (sql) => db.exec(sql),
    runExclusive: (work) => db.runExclusive(work),
    isInTransaction: () => isUnfinished || db.isInTransaction(),
    execProtocolRawStream(message, options) {
      isUnfinished = UNFINISHED.includes(String.fromCharCode(message[0]));
      return db.execProtocolRawStream(message, options);
    },
  };
}

/** An empty PostgreSQL in memory, on a free port of the loopback address. */
export async function startPglite() {
  const db = await PGlite.create({ extensions: { citext } });
  const server = new PGLiteSocketServer({
    db: withWholeStatements(db),
    host: "127.0.0.1",
    port: 0,
    maxConnections: 50,
  });
  await server.start();
  return {
    url: `postgresql://postgres@${server.getServerConn()}/postgres`,
    stop: async () => {
      await server.stop();
      await db.close();
    },
  };
}
