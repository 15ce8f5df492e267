import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { citext } from "@electric-sql/pglite/contrib/citext";

/** An empty PostgreSQL in memory, on a free port of the loopback address. */
export async function startPglite() {
  const db = await PGlite.create({ extensions: { citext } });
  const server = new PGLiteSocketServer({ db, host: "127.0.0.1", port: 0, maxConnections: 50 });
  await server.start();
  return {
    url: `postgresql://postgres@${server.getServerConn()}/postgres`,
    stop: async () => {
      await server.stop();
      await db.close();
    },
  };
}
