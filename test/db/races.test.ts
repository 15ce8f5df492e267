import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { adapterFor } from "../support/databases.ts";
import { isFullSweep } from "../support/sweep.ts";
import { boardsOf, HISTORY, seedBoards, verdictOf } from "./support/boards.ts";
import { generatedFor } from "./support/emulated.ts";
import { schemaFor } from "./support/schema.ts";
import { onEachDatabase, range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

const ROUNDS = isFullSweep ? 30 : 10;
const increment = { version: { increment: 1 } };
const where = { version: 0 };

onEachDatabase(
  (database) => {
    const { plain, provider, ids } = database;
    beforeEach(() => seedBoards(plain));

    describe.each(["foreignKeys", "prisma"])('with relationMode = "%s"', (mode) => {
      let client, db, boards;
      beforeAll(async () => {
        const models = schemaFor(provider)
          .replace(/^model Topic .*?^\}/ms, "")
          .replaceAll("NoAction", "Restrict");
        const own = mode === "prisma" && (await generatedFor("tests", provider, models, mode));
        client = own ? new own.PrismaClient({ adapter: adapterFor(database) }) : database.connect();
        db = client.$extends((own || database).byKey());
        ({ boards } = boardsOf(db, ids, { settings: HISTORY }));
      });
      afterAll(() => client.$disconnect());

      /** Each round's verdicts, of two calls at once on a new row. */
      async function race(call, check = async (_row) => {}) {
        const rounds = new Set();
        for (const id of range(ROUNDS, (at) => 10 + at)) {
          const row = await plain.board.create({
            data: { id, orgId: 1, slug: `b${id}`, uid: `u${id}` },
          });
          const verdicts = await Promise.all([0, 1].map((racer) => verdictOf(call(row, racer))));
          rounds.add(verdicts.toSorted((a, b) => a.localeCompare(b)).join(", "));
          await check(row);
        }
        return [...rounds];
      }
      const writtenOnce = async ({ id }) =>
        expect(await plain.board.findUnique({ where: { id } })).toMatchObject({ version: 1 });
      const inTransaction = (work) =>
        db.$transaction(work, mode === "prisma" ? { isolationLevel: "Serializable" } : {});
      const counted = async (writing) => (await writing).count || Promise.reject(new Error("none"));
      const hasOneWinner = (rounds) =>
        rounds.every((one) => one.split(", ").filter((verdict) => verdict === "ok").length === 1);

      test("two edits of one version", async () => {
        expect(await race((row) => boards.update(row, increment, { where }), writtenOnce)).toEqual([
          "ok, stale version",
        ]);
      });

      test("two deletes", async () => {
        expect(await race((row) => boards.delete(row))).toEqual(["not-found, ok"]);
      });

      test.each([
        ["update", (row, tx) => boards.update(row, increment, { where, tx }), writtenOnce],
        ["delete", (row, tx) => boards.delete(row, { tx })],
        [
          "updateByKey",
          (row, tx) => tx.board.updateByKey(row, { where, data: increment }),
          writtenOnce,
        ],
        ["deleteByKey", (row, tx) => tx.board.deleteByKey(row)],
      ])("two transactions that read, and then call %s", async (_, write, check) => {
        const call = (row) =>
          inTransaction(async (tx) => write(await tx.board.findByKeyOrThrow(row), tx));
        expect(await race(call, check)).toSatisfy(hasOneWinner);
      });

      test.each([
        [
          "updateMany",
          (row) => counted(boards.updateMany([row], increment, { where })),
          "none, ok",
        ],
        ["deleteMany", (row) => counted(boards.deleteMany([row])), "none, ok"],
        [
          "updateManyByKey",
          (row) => counted(db.board.updateManyByKey([row], { where, data: increment })),
          "none, ok",
        ],
        [
          "updateByKey",
          (row) => db.board.updateByKey(row, { where, data: increment }),
          "ok, P2025",
        ],
        ["deleteByKey", (row) => db.board.deleteByKey(row), "ok, P2025"],
      ])("two calls of %s", async (_, call, verdicts) => {
        expect(await race(call)).toEqual([verdicts]);
      });

      test("two increments each get their own value back", async () => {
        const seen = [];
        const call = async (row) => seen.push((await boards.update(row, increment)).version);
        const check = async () => expect(new Set(seen.splice(0))).toEqual(new Set([1, 2]));
        expect(await race(call, check)).toEqual(["ok, ok"]);
      });

      test.each([
        ["update", (row, data) => boards.update(row, data)],
        [
          "renamed",
          async (row, data) =>
            boards.renamed(row, await plain.board.update({ where: { id: row.id }, data })),
        ],
      ])("two renames by %s lose no name", async (_, rename) => {
        const nameOf = (row, racer) => `r${racer}-${row.id}`;
        async function check(row) {
          for (const board of [row.slug, nameOf(row, 0), nameOf(row, 1)])
            expect(await outcomeOf(boards.load({ org: "org1", board }))).not.toBe(404);
        }
        expect(
          await race((row, racer) => rename(row, { slug: nameOf(row, racer) }), check),
        ).toEqual(["ok, ok"]);
      });

      test.skipIf(provider === "sqlite").each([
        [4, "not-found", 0],
        [2, "ok", 1],
      ])("a row that an open transaction moves to org %i", async (orgId, verdict, version) => {
        let writing = Promise.resolve();
        await plain.$transaction(async (tx) => {
          await tx.board.update({ where: { id: 1 }, data: { orgId } });
          writing = verdictOf(boards.update({ id: 1 }, increment));
          // Long enough for the write to find the row, and to wait for its lock.
          await new Promise((wake) => setTimeout(wake, 200));
        });
        expect([await writing, await plain.board.findUnique({ where: { id: 1 } })]).toMatchObject([
          verdict,
          { version },
        ]);
      });
    });
  },
  { only: ({ name }) => name !== "PGlite" },
);
