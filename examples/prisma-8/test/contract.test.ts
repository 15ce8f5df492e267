import { execFileSync } from "node:child_process";
import { afterAll, describe } from "vitest";
import { toolEnv } from "../../../scripts/support/run.js";
import { finderContract } from "../../../test/contract/finder-contract.ts";
import { startServer } from "../../../test/support/databases.ts";

const { database, stop } = await startServer("PostgreSQL");
process.env.DATABASE_URL = database.url;
execFileSync("node_modules/.bin/prisma", ["db", "init", "--db", database.url, "--yes"], {
  stdio: "pipe",
  env: toolEnv(),
});
const { db } = await import("../src/db.ts");
const resources = await import("../src/resources.ts");
const { Org, Member, Board, Card } = db.orm.public;
const MODELS = { org: Org, member: Member, board: Board, card: Card };

afterAll(async () => {
  await db.close();
  await stop();
});

describe("Prisma 8", () => {
  finderContract({
    ...resources,
    async store(tables) {
      for (const model of [Board, Member])
        await model.where((row) => row.orgId.gt(0)).deleteAndCount();
      await Org.where((row) => row.id.gt(0)).deleteAndCount();
      for (const [name, rows] of Object.entries(tables)) await MODELS[name].createAll(rows);
    },
    read: (name) => MODELS[name].orderBy((row) => row.id.asc()).all(),
    create: (name, row) => MODELS[name].create(row),
    equalTo: (field, value) => (row) => row[field].eq(value),
    transaction: (work) => db.transaction(work),
  });
});
