import { PrismaPg } from "@prisma/adapter-pg";
import { adapterFor } from "../../support/databases.ts";

/** A client of a second copy of the table Item, which nothing keeps up to date. */
export async function openReplica({ plain, connect, name, provider, url }) {
  const run = (sql) => plain.$executeRawUnsafe(sql);
  const opened = (adapter, drop) => {
    const replica = connect({ adapter });
    return { replica, close: () => replica.$disconnect().then(() => drop && run(drop)) };
  };

  if (provider === "sqlite") {
    const copy = `${url}.${crypto.randomUUID()}`;
    await run(`VACUUM INTO '${copy.slice("file:".length)}'`);
    return opened(adapterFor({ provider, url: copy }));
  }
  if (provider === "postgresql") {
    await run("CREATE SCHEMA replica");
    await run('CREATE TABLE replica."Item" (LIKE public."Item" INCLUDING ALL)');
    const pool = { connectionString: url, max: name === "PGlite" ? 1 : 10 };
    return opened(new PrismaPg(pool, { schema: "replica" }), "DROP SCHEMA replica CASCADE");
  }
  const copy = `${new URL(url).pathname.slice(1)}_replica`;
  await run(`CREATE DATABASE ${copy}`);
  await run(`CREATE TABLE ${copy}.Item LIKE Item`);
  return opened(
    adapterFor({ provider, url: Object.assign(new URL(url), { pathname: copy }).href }),
    `DROP DATABASE ${copy}`,
  );
}
