import { createTables, startPglite, startServers, startSqlite } from "../../support/databases.ts";
import { folderFor, generateClients } from "./generate.ts";
import { adjustDdl } from "./schema.ts";

export default async function setup({ provide }) {
  await generateClients();
  const started = [...(await startServers()), startSqlite(), await startPglite()];
  const stop = () => Promise.all(started.map(async (one) => one.stop()));
  const databases = started.map((one) => one.database);
  try {
    for (const database of databases) {
      await createTables(database, `${folderFor(database.provider)}/schema.prisma`, adjustDdl);
    }
  } catch (error) {
    await stop();
    throw error;
  }
  provide("databases", databases);
  return stop;
}
