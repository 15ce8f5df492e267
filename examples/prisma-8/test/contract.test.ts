import { execFileSync } from "node:child_process";
import { resource } from "to-param/next";
import { finderContract } from "to-param/testing";
import { afterAll, describe, test } from "vitest";
import { toolEnv } from "../../../scripts/support/run.js";
import { startServer } from "../../../test/support/databases.ts";

const { database, stop } = await startServer("PostgreSQL");
process.env.DATABASE_URL = database.url;
execFileSync("node_modules/.bin/prisma", ["db", "init", "--db", database.url, "--yes"], {
  stdio: "pipe",
  env: toolEnv(),
});
const { db } = await import("../src/db.ts");
const { find, ...identities } = await import("../src/resources.ts");
const { Org, Member, Board, Card } = db.orm.public;
const MODELS = { org: Org, member: Member, board: Board, card: Card };

afterAll(async () => {
  await db.close();
  await stop();
});

describe("Prisma 8", () => {
  finderContract(test, {
    resource,
    orgs: [identities.Org, find("Org")],
    boards: [identities.Board, find("Board")],
    cards: [identities.Card, find("Card", { oldest: { id: "asc" }, text: { text: "desc" } })],
    async clear() {
      for (const model of [Board, Member])
        await model.where((row) => row.orgId.gt(0)).deleteAndCount();
      await Org.where((row) => row.id.gt(0)).deleteAndCount();
    },
    read: (name) => MODELS[name].all(),
    insert: (name, row) => MODELS[name].create(row),
    equalTo: (field, value) => (row) => row[field].eq(value),
    transaction: (work) => db.transaction(work),
  });
});
