import { afterAll, beforeEach, describe, inject, test } from "vitest";
import { adapterFor } from "../../support/databases.ts";
import { folderFor } from "./generate.ts";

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
  "sheet team card board label share prompt run env project member org formerKey reading note";

/** Declares the same tests for each database, with empty tables and two stores before each. */
export function onEachDatabase(declare, { only = (_database) => true, intMode = "number" } = {}) {
  const databases = inject("databases").filter(only);
  // Vitest fails a file that declares nothing.
  // oxlint-disable-next-line vitest/expect-expect, vitest/no-disabled-tests, vitest/no-conditional-tests
  if (!databases.length) test.skip("needs a database server");
  describe.each(databases)("$name", async (database) => {
    const { PrismaClient, ...modules } = await generated(database.provider);
    const connect = (options) =>
      new PrismaClient({ adapter: adapterFor({ ...database, intMode }), ...options });
    const plain = connect({ log: [{ emit: "event", level: "query" }] });
    const queries = [];
    plain.$on("query", (event) => queries.push(event));

    beforeEach(async () => {
      for (const model of MODELS.split(" ")) await plain[model]?.deleteMany();
      await plain.store.createMany({ data: [{ id: 7 }, { id: 8 }] });
      queries.length = 0;
    });
    afterAll(() => plain.$disconnect());

    /** The statements that some work sends. */
    async function sentBy(work) {
      queries.length = 0;
      await work();
      return [...queries];
    }
    const db = plain.$extends(modules.byKey());
    declare({ ...database, ...modules, plain, db, connect, sentBy });
  });
}

export const range = (length, make) => Array.from({ length }, (_, at) => make(at));

export async function insert(model, rows) {
  for (let at = 0; at < rows.length; at += 5000) {
    await model.createMany({ data: rows.slice(at, at + 5000) });
  }
}
