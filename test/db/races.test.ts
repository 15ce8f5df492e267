import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { signedResource } from "to-param/signed";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { adapterFor } from "../support/databases.ts";
import { isFullSweep } from "../support/sweep.ts";
import { boardsOf, HISTORY, seedBoards, verdictOf } from "./support/boards.ts";
import { generatedFor } from "./support/emulated.ts";
import { schemaFor } from "./support/schema.ts";
import { onEachDatabase, range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

/** Each way to set a database up that changes how two writes meet. */
function setUpsOf({ name }) {
  const setUps = [{ mode: "foreignKeys" }, { mode: "prisma" }];
  const strict = {
    PostgreSQL: `options=${encodeURIComponent("-c default_transaction_isolation=repeatable\\ read")}`,
    // The adapter would write a space as +, which its driver does not read.
    MariaDB: `initSql=${encodeURIComponent("SET@@innodb_snapshot_isolation=ON")}`,
  }[name];
  return strict ? [...setUps, { mode: "foreignKeys", setting: strict }] : setUps;
}

const ROUNDS = isFullSweep ? 30 : 10;
const increment = { version: { increment: 1 } };
const where = { version: 0 };

onEachDatabase(
  (database) => {
    const { plain, provider, ids } = database;
    beforeEach(() => seedBoards(plain));

    describe.each(setUpsOf(database))(
      "with relationMode $mode and $setting",
      ({ mode, setting }) => {
        let client, db, boards;
        beforeAll(async () => {
          const models = schemaFor(provider)
            .replace(/^model Topic .*?^\}/ms, "")
            .replaceAll("NoAction", "Restrict");
          const own = mode === "prisma" && (await generatedFor("tests", provider, models, mode));
          const adapter = adapterFor({
            ...database,
            url: database.url + (setting ? `?${setting}` : ""),
          });
          client = own ? new own.PrismaClient({ adapter }) : database.connect({ adapter });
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
        const counted = async (writing) =>
          (await writing).count || Promise.reject(new Error("none"));
        const hasOneWinner = (rounds) =>
          rounds.every((one) => one.split(", ").filter((verdict) => verdict === "ok").length === 1);

        test("eight upserts of one key all succeed", async () => {
          for (const id of range(ROUNDS / 2, (at) => 10 + at)) {
            const data = (racer) => ({
              id,
              orgId: 1,
              slug: `b${id}`,
              uid: `u${id}`,
              version: racer,
            });
            const upserts = range(8, (racer) =>
              racer % 2 ? boards.upsert(data(racer)) : boards.upsertMany([data(racer)]),
            );
            expect(await Promise.all(upserts.map(verdictOf))).toEqual(range(8, () => "ok"));
          }
          expect(await plain.board.count()).toBe(4 + ROUNDS / 2);
        });

        test("two grids that are saved in opposite orders don't deadlock", async () => {
          const failures = [];
          const noting = db.$extends({
            query: {
              $allOperations: ({ args, query }) =>
                query(args).catch((error) => (failures.push(error), Promise.reject(error))),
            },
          });
          const cards = resource(ids.Card, boardsOf(noting, ids).find.card());
          for (const round of range(ROUNDS / 2, (at) => at)) {
            // Each round has stored cells, and ten new ones.
            const grid = (text) => range(20 + 10 * round, (id) => ({ id, boardId: 1, text }));
            const grids = [grid(`a${round}`), grid(`b${round}`).toReversed()];
            const verdicts = await Promise.all(
              grids.map((one) => verdictOf(cards.upsertMany(one))),
            );
            const texts = await plain.card.groupBy({ by: "text" });
            expect([verdicts, texts.length]).toEqual([["ok", "ok"], 1]);
          }
          // Where a Serializable transaction holds the rows, MySQL settles a conflict as a deadlock.
          const isHeld = mode === "prisma" && provider === "mysql";
          const causes = failures.map(({ meta }) => meta?.driverAdapterError?.cause.originalCode);
          expect(causes.filter((code) => !isHeld && ["40P01", "1213"].includes(code))).toEqual([]);
        });

        test("two edits of one version", async () => {
          expect(
            await race((row) => boards.update(row, increment, { where }), writtenOnce),
          ).toEqual(["ok, stale version"]);
        });

        test.runIf(setting)("the setting is on", async () => {
          const shown =
            provider === "mysql"
              ? "@@innodb_snapshot_isolation"
              : "current_setting('transaction_isolation')";
          const [{ value }] = await db.$queryRawUnsafe(`SELECT ${shown} AS value`);
          expect(["1", "repeatable read"]).toContain(String(value));
        });

        test("two edits whose where has a date and a way back to the table under one OR", async () => {
          const members = resource(ids.Member, finders(db, { member: () => ({}) }).member());
          const unspent = {
            OR: [{ since: null }, { org: { members: { some: { role: "none" } } } }],
          };
          const join = ({ id }) => ({ orgId: 4, userId: id });
          await plain.member.createMany({ data: range(ROUNDS, (at) => join({ id: 10 + at })) });
          const spend = (row) =>
            members.update(join(row), { since: new Date() }, { where: unspent });
          expect(await race(spend)).toEqual(["ok, stale since orgId"]);
        });

        test.each([
          ["update", (links, row) => links.update(row, { title: "used" }), "ok, stale title"],
          ["delete", (links, row) => links.delete(row), "not-found, ok"],
        ])("a signed link is spent once by %s, with no where", async (_, spend, verdicts) => {
          const links = signedResource("/[token]", ids.Board, {
            ...finders(db, { board: () => ({}) }).board(),
            secrets: () => ["x".repeat(32)],
            purpose: "join",
            expiresIn: "1h",
            state: (board) => board.title,
          });
          expect(await race((row) => spend(links, row))).toEqual([verdicts]);
        });

        test("two mutations in transactions: the loser is told that someone else has changed the row", async () => {
          const save = boards.by(ids.Board).mutation({ authorize: () => true }, (row) =>
            inTransaction(async (tx) => {
              await tx.board.count();
              await boards.update(row, increment, { where, tx });
            }),
          );
          async function call({ id }) {
            const { ok, errors } = await save(`${id}`);
            if (!ok) throw new Error(errors.$form[0]);
          }
          expect(await race(call, writtenOnce)).toEqual(["ok, Someone else has changed this."]);
        });

        test.each([
          ["updateByKey", (row) => db.board.updateByKey(row, { data: increment })],
          ["updateManyByKey", (row) => db.board.updateManyByKey([row], { data: increment })],
          ["upsertByKey", (row) => db.board.upsertByKey(row, { create: row, update: increment })],
        ])("two increments by %s both succeed", async (_, call) => {
          const check = async ({ id }) =>
            expect(await plain.board.findUnique({ where: { id } })).toMatchObject({ version: 2 });
          expect(await race(call, check)).toEqual(["ok, ok"]);
        });

        test.each([
          [
            "updateByKey",
            (row) => db.board.updateByKey(row, { where, data: increment }),
            writtenOnce,
          ],
          ["deleteByKey", (row) => db.board.deleteByKey(row)],
        ])("two batches with %s, alone or beside a read", async (_, write, check) => {
          const call = (row) =>
            db.$transaction([write(row), ...(row.id % 2 ? [db.org.count()] : [])]);
          expect(await race(call, check)).toSatisfy(hasOneWinner);
        });

        test("two batches with updateManyByKey", async () => {
          const write = (row) => db.board.updateManyByKey([row], { where, data: increment });
          const call = (row) =>
            counted(db.$transaction([db.org.count(), write(row)]).then(([, one]) => one));
          expect(await race(call, writtenOnce)).toSatisfy(hasOneWinner);
        });

        test.runIf(mode === "prisma" && provider !== "sqlite")(
          "a transaction in which both would win is refused",
          async () => {
            const row = { id: 1 };
            const data = increment;
            for (const write of [
              () => db.$transaction((tx) => boards.update(row, data, { where, tx })),
              () => db.$transaction((tx) => tx.board.updateByKey(row, { where, data })),
              () => db.$transaction((tx) => tx.board.updateManyByKey([row], { where, data })),
              async () =>
                db.$transaction([db.board.deleteByKey(row)], { isolationLevel: "ReadCommitted" }),
              async () => client.$transaction([db.board.deleteByKey(row)]),
            ])
              await expect(write()).rejects.toThrow(
                'Open it with { isolationLevel: "Serializable" }',
              );
            expect(await plain.board.findUnique({ where: row })).toMatchObject({ version: 0 });
          },
        );

        test.skipIf(provider === "sqlite").each([
          ["updateByKey", () => db.board.updateByKey([1], { data: increment }), "ok"],
          [
            "updateByKey with where",
            () => db.board.updateByKey([1], { where, data: increment }),
            "P2025",
          ],
          ["updateManyByKey", () => db.board.updateManyByKey([[1]], { data: increment }), "ok"],
          ["deleteByKey", () => db.board.deleteByKey([1]), "ok"],
        ])("%s that waits for another's update", async (_, write, verdict) => {
          let writing = Promise.resolve();
          await plain.$transaction(async (tx) => {
            await tx.board.update({ where: { id: 1 }, data: increment });
            writing = verdictOf(write());
            await new Promise((wake) => setTimeout(wake, 200));
          });
          expect(await writing).toBe(verdict);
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
          expect([await writing, await plain.board.findUnique({ where: { id: 1 } })]).toMatchObject(
            [verdict, { version }],
          );
        });
      },
    );
  },
  { only: ({ name }) => name !== "PGlite" },
);
