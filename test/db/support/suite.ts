import { finders } from "to-param/prisma";
import { afterAll, beforeEach, describe, inject, test, vi } from "vitest";
import { connectionTo } from "../../support/databases.ts";
import { isFullSweep } from "../../support/sweep.ts";
import { folderFor } from "./generate.ts";
import { withoutObjectIds } from "./mongodb-schema.ts";
import { onPrisma8 } from "./on-prisma-8.ts";
import { PROJECT_TABLE } from "./schema.ts";

export async function generated(provider) {
  const folder = folderFor(provider);
  return {
    ...(await import(`${folder}/client/client.ts`)),
    ...(await import(`${folder}/identities/extension.ts`)),
    ids: await import(`${folder}/identities/index.ts`),
  };
}

// Children come before their parents.
const MODELS =
  "line product store pair slot account sharded doc mixA mixB mixC mixD blob event post native item invite oddity tally ledger legacy topic " +
  "sheet team card board label share prompt run env project member org formerKey reading note essay author counter";

const END_OF_LOG = "end of the log";

const tableOf = (model) =>
  model === "project" ? PROJECT_TABLE : model[0].toUpperCase() + model.slice(1);

/** D1 has no transactions, and MongoDB no SQL. They run the files that name them in `also`. */
export const LIMITED = ["D1", "MongoDB"];

/** A file that names it runs once more, with Prisma 8's finders on PostgreSQL, or on PGlite if there is no server. */
export const PRISMA_8 = "Prisma 8";

export function databasesFor8(names) {
  const [first] = inject("databases").filter(({ provider }) => provider === "postgresql");
  return names.includes(PRISMA_8)
    ? [{ ...first, isOn8: true, label: `${PRISMA_8} on ${first.name}` }]
    : [];
}

/** What a test uses of its Prisma, besides the client that fills the tables. */
export const ON_PRISMA_7 = { finders, asOnPrisma7: (answer) => answer };

/** Declares the same tests for each database, with empty tables and two stores before each. */
export function onEachDatabase(
  declare,
  { only = (_database) => true, intMode = "number", also = [] } = {},
) {
  const fitting = inject("databases").filter(
    (one) => (!LIMITED.includes(one.name) || also.includes(one.name)) && only(one),
  );
  // Outside a full sweep, PGlite runs only what no other database can.
  const databases = fitting
    .filter(({ name }) => name !== "PGlite" || isFullSweep || fitting.length === 1)
    .map((one) => ({ ...one, label: one.name }))
    .concat(databasesFor8(also));
  // Vitest fails a file that declares nothing.
  // oxlint-disable-next-line vitest/expect-expect, vitest/no-disabled-tests, vitest/no-conditional-tests
  if (!databases.length) test.skip("needs a database server");
  describe.each(databases)("$label", async (database) => {
    const { PrismaClient, ...modules } = await generated(database.provider);
    const connection = await connectionTo({ ...database, intMode });
    const omit = database.provider === "mongodb" && { omit: withoutObjectIds(modules.Prisma) };
    const connect = (options) => new PrismaClient({ ...connection.options(), ...omit, ...options });
    const plain = connect({ log: [{ emit: "event", level: "query" }] });
    const own = database.isOn8 ? await onPrisma8("postgresql", database) : ON_PRISMA_7;
    const queries = [];
    plain.$on("query", (event) => queries.push(event));

    const empty = (model) =>
      database.provider === "mongodb"
        ? plain.$runCommandRaw({ delete: tableOf(model), deletes: [{ q: {}, limit: 0 }] })
        : plain[model].deleteMany();

    beforeEach(async () => {
      const models = MODELS.split(" ").filter((model) => plain[model]);
      if (connection.clear) await connection.clear(models.map(tableOf));
      else for (const model of models) await empty(model);
      await plain.store.createMany({ data: [{ id: 7 }, { id: 8 }] });
      queries.length = 0;
    });
    afterAll(async () => {
      await plain.$disconnect();
      await connection.close();
      await own.close?.();
    });

    async function takeLogged() {
      if (database.provider === "mongodb") {
        // Its engine logs in order but from another thread, so a statement can follow its answer.
        await plain.store.findFirst({ where: { name: END_OF_LOG } });
        await vi.waitUntil(() => queries.at(-1)?.query.includes(END_OF_LOG), 10_000);
        queries.pop();
      }
      return queries.splice(0);
    }

    /** The statements that some work sends. */
    async function sentBy(work) {
      const take = database.isOn8
        ? () => own.statements.splice(0).map((query) => ({ query }))
        : takeLogged;
      await take();
      await work();
      return take();
    }
    const db = plain.$extends(modules.byKey());
    declare({
      ...database,
      isMongo: database.name === "MongoDB",
      ...modules,
      ...own,
      plain,
      db,
      connect,
      sentBy,
    });
  });
}

export const range = (length, make) => Array.from({ length }, (_, at) => make(at));

export async function insert(model, rows) {
  for (let at = 0; at < rows.length; at += 5000) {
    await model.createMany({ data: rows.slice(at, at + 5000) });
  }
}
