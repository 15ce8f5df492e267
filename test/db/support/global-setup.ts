import {
  createTables,
  isWanted,
  startD1,
  startPglite,
  startServers,
  startSqlite,
} from "../../support/databases.ts";
import { folderFor, generateClients } from "./generate.ts";
import { mongodbSchema } from "./mongodb-schema.ts";
import { adjustDdl } from "./schema.ts";

export default async function setup({ provide }) {
  await generateClients();
  const started = [...(await startServers()), startSqlite(), await startPglite()];
  if (isWanted("D1", "TEST_D1")) started.push(startD1());
  const stop = () => Promise.all(started.map(async (one) => one.stop()));
  try {
    for (const { database } of started) {
      await createTables(database, `${folderFor(database.provider)}/schema.prisma`, adjustDdl);
    }
    if (isWanted("MongoDB", "TEST_MONGODB_URL")) {
      const { startMongodb } = await import("../../engines/mongodb.js");
      started.push(
        await startMongodb(process.env.TEST_MONGODB_URL, folderFor("mongodb"), mongodbSchema()),
      );
    }
  } catch (error) {
    await stop();
    throw error;
  }
  provide(
    "databases",
    started.map((one) => one.database),
  );
  return stop;
}
