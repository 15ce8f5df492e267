import { adapterFor, createTables, startServers, startSqlite } from "../test/support/databases.ts";
import { generateInto } from "../test/support/prisma-cli.ts";
import { grids } from "./grids.ts";
import { groups } from "./groups.ts";
import { listPages } from "./list-pages.ts";
import { lists } from "./lists.ts";
import { lookups } from "./lookups.ts";
import { nested } from "./nested.ts";
import { policies } from "./policies.ts";
import { prisma8 } from "./prisma-8.ts";
import { ruledWrites } from "./ruled-writes.ts";
import { fillTables, MODELS } from "./support/tables.ts";
import { writes } from "./writes.ts";

const SECTIONS = [
  lookups,
  nested,
  lists,
  listPages,
  groups,
  writes,
  ruledWrites,
  grids,
  policies,
  prisma8,
];

/** `BENCH_ONLY=nested,lists` runs only those. */
const chosen = SECTIONS.filter(({ name }) => process.env.BENCH_ONLY?.includes(name) ?? true);

export default async function* databases() {
  const started = [startSqlite(), ...(await startServers())];
  try {
    for (const { database } of started) {
      const folder = `${import.meta.dirname}/generated/${database.provider}`;
      await generateInto(folder, database.provider, MODELS);
      await createTables(database, `${folder}/schema.prisma`);
      const { PrismaClient } = await import(`${folder}/client/client.ts`);
      const { byKey } = await import(`${folder}/identities/extension.ts`);
      const ids = await import(`${folder}/identities/index.ts`);
      const connect = (options) => new PrismaClient({ adapter: adapterFor(database), ...options });
      const plain = connect();
      const context = { ...database, connect, plain, db: plain.$extends(byKey()), byKey, ids };
      await fillTables(context);
      for (const section of chosen) {
        for await (const row of section(context)) yield { ...row, on: database.name };
        // On libSQL, a connection that has run an EXPLAIN keeps the lock of its next transaction.
        await plain.$disconnect();
      }
    }
  } finally {
    for (const { stop } of started) await stop();
  }
}
