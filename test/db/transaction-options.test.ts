import { expect, onTestFinished, test, vi } from "vitest";
import { boardsOf, HISTORY, seedBoards } from "./support/boards.ts";
import { onEachDatabase, range } from "./support/suite.ts";

onEachDatabase(
  ({ connect, plain, byKey, ids }) => {
    /** The options of the transactions that a long write and a rename start. */
    async function timesOn(client) {
      onTestFinished(() => client.$disconnect());
      await seedBoards(plain);
      const started = vi.spyOn(client, "_transactionWithCallback");
      const batched = vi.spyOn(client, "_transactionWithArray");
      const db = client.$extends(byKey());
      await db.pair.deleteManyByKey(range(1200, (b) => [`k${b}`, b]));
      await boardsOf(db, ids, { settings: HISTORY }).boards.update({ id: 1 }, { slug: "new" });
      return [batched, started].map((spy) => spy.mock.calls[0][0].options);
    }

    test("a long write is given the time that it needs", async () => {
      expect(await timesOn(connect())).toEqual([
        { maxWait: 60_000, timeout: 72_000 },
        { maxWait: 60_000 },
      ]);
    });

    test("unless the client has times of its own", async () => {
      const transactionOptions = { maxWait: 3000, timeout: 9000 };
      expect(await timesOn(connect({ transactionOptions }))).toEqual([
        transactionOptions,
        transactionOptions,
      ]);
    });
  },
  { only: ({ name }) => name === "SQLite" },
);
