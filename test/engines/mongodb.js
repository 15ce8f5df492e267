import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { MongoClient } from "mongodb";
import { root, toolEnv } from "../../scripts/support/run.js";

// Prisma 7 does not have MongoDB, so this folder has Prisma 6.

/** A new database with these models, whose client and identities are generated into the folder. */
export async function startMongodb(server, folder, models) {
  const url = Object.assign(new URL(server), {
    pathname: `to_param_${randomBytes(6).toString("hex")}`,
  }).href;
  const schema = join(folder, "schema.prisma");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    schema,
    `datasource db {\n provider = "mongodb"\n url = env("MONGODB_URL")\n}
    generator client {\n provider = "prisma-client"\n output = "client"\n}
    generator identities {\n provider = ${JSON.stringify(`node ${join(root, "dist/generator/bin.js")}`)}\n output = "identities"\n}
    ${models}`,
  );
  const cli = join(import.meta.dirname, "node_modules/prisma/build/index.js");
  const options = { cwd: import.meta.dirname, env: toolEnv({ MONGODB_URL: url }) };
  await promisify(execFile)(process.execPath, [cli, "db", "push", "--schema", schema], options);

  const client = await MongoClient.connect(url);
  await letNullsRepeat(client.db());
  return {
    database: { name: "MongoDB", provider: "mongodb", url },
    async stop() {
      await client.db().dropDatabase();
      await client.close();
    },
  };
}

/** MongoDB's unique indexes take only one null. Apps make them partial, which Prisma's schema can't say. */
async function letNullsRepeat(db) {
  const nullable = ["barcode", "label", "alias", "name", "token", "parentId"];
  for (const collection of await db.collections()) {
    for (const { name, key, unique } of await collection.indexes()) {
      const field = Object.keys(key).find((one) => nullable.includes(one));
      if (!unique || !field) continue;
      await collection.dropIndex(name);
      await collection.createIndex(key, {
        name,
        unique,
        partialFilterExpression: { [field]: { $type: ["string", "number"] } },
      });
    }
  }
}
