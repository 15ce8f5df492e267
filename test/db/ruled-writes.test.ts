import { route } from "to-param";
import { attributes, downcase } from "to-param/attributes";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { signedResource } from "to-param/signed";
import { beforeEach, describe, expect, test } from "vitest";
import { z } from "zod";
import { adapterFor } from "../support/databases.ts";
import {
  BOARD_RULES,
  boardsOf,
  memberFor,
  leavingBoards,
  seedBoards,
  verdictOf,
} from "./support/boards.ts";
import { formOf, inAction } from "./support/requests.ts";
import { insert, onEachDatabase, range } from "./support/suite.ts";

const anyone = { authorize: () => true };

onEachDatabase(
  (database) => {
    const { db, plain, byKey, ids, sentBy, connect, provider, isMongo } = database;
    const { find, boards, boardRoute } = boardsOf(db, ids);
    const stored = (id = 1) => plain.board.findUnique({ where: { id } });
    const table = () => plain.board.findMany({ orderBy: { id: "asc" } });
    const refusalOf = leavingBoards(plain);
    beforeEach(() => seedBoards(plain));

    describe("update", () => {
      test("gives the row as load does, with its children under their rule, and refreshes its pages", async () => {
        await plain.card.createMany({
          data: [1, 2].map((id) => ({ id, boardId: 1, hidden: id === 2 })),
        });
        const { boards } = boardsOf(db, ids, { finder: { select: { title: true, cards: true } } });
        const row = await boards.find("1_b1", { intent: "write" });
        expect(row).not.toHaveProperty("id");
        const { result, refreshed } = await inAction(() =>
          boards.update(row, { slug: "new", title: "A" }),
        );
        expect(result).toEqual(await boards.load({ org: "org1", board: "new" }));
        expect([result.title, result.cards.length]).toEqual(["A", 1]);
        expect(refreshed).toEqual(
          expect.arrayContaining(["/org1/b1", "/org1/new", "/[org]/[board]/layout"]),
        );
        const edited = await inAction(() => boards.update(result, { title: "B" }));
        expect(edited.refreshed).toEqual([ids.Board.by.orgId_slug.cacheTag(result), "/org1/new"]);
      });

      test.each([
        ["a row that may only be read", 3, { title: "x" }, {}, "not-found"],
        ["a hidden row", 4, { title: "x" }, {}, "not-found"],
        ["a hidden row, with a where", 4, {}, { where: { version: 1 } }, "not-found"],
        ["a stale version", 1, { title: "x" }, { where: { version: 1 } }, "stale version"],
        ["a stale relation", 1, { title: "x" }, { where: { org: { slug: "x" } } }, "stale orgId"],
        ["a move to a hidden org", 1, { orgId: 4 }, {}, "invalid orgId"],
        ["a move to a taken slug there", 1, { orgId: 4, slug: "b4" }, {}, "invalid orgId"],
        ["a move to a missing org", 1, { orgId: { set: 9 } }, {}, "invalid orgId"],
        [
          "a move to an org that is only read",
          1,
          { orgId: 3 },
          { mayLeave: true },
          "invalid orgId",
        ],
        ["a hidden label", 1, { labelId: 4 }, {}, "invalid labelId"],
        ["leaving the rule", 1, { hidden: true, title: "x" }, {}, "invalid hidden"],
        ["a taken key", 1, { orgId: 2, slug: "b2" }, {}, "taken orgId slug"],
      ])("refuses %s", async (_, id, data, options, verdict) => {
        const row = await stored(id);
        expect(await refusalOf(() => boards.update(row, data, options))).toBe(verdict);
      });

      test.each([
        ["a move between the viewer's orgs", { orgId: 2 }, {}],
        ["a label that is only read", { labelId: 3 }, {}],
        ["leaving with mayLeave", { hidden: true }, { mayLeave: true }],
        // MongoDB never changes an `_id`.
        ...(isMongo ? [] : [["a new primary key", { id: 9 }, {}]]),
        ["the same values", { orgId: 1, hidden: false }, { where: { version: 0 } }],
        ["no data", {}, {}],
      ])("allows %s", async (_, data, options) => {
        const before = await stored();
        const after = await boards.update(before, { ...data, note: undefined }, options);
        expect(after).toMatchObject({ ...before, ...data });
        expect(await stored(after.id)).toEqual({ ...before, ...data });
        expect(boardRoute.path(after)).toBe(`/org${after.orgId}/b1`);
      });

      test.each([
        [{ cards: { deleteMany: {} } }, {}, '"cards" in the data is a relation'],
        [{ orgId: { increment: 3 } }, {}, '"orgId" is in a key'],
        [{ title: "x", orgId: { set: undefined, increment: 3 } }, {}, '"orgId" is in a key'],
        [{ orgId: { set: undefined, increment: 3 } }, {}, '"orgId" is in a key'],
        [{ version: { set: 1, increment: 3 } }, {}, '"version" has both set and increment'],
        [{ title: "x" }, { tx: {} }, "`tx` is an object"],
        [{ title: "x" }, { wher: { version: 1 } }, 'no option "wher"'],
        [{ title: "x" }, { where: { version: undefined } }, "where.version is undefined"],
      ])("throws for %j with %j", async (data, options, message) => {
        const row = await stored();
        expect(await refusalOf(() => boards.update(row, data, options))).toContain(message);
      });

      test("takes no param, no row without a key and no other model's", async () => {
        await expect(boards.update("1", {})).rejects.toThrow("takes a row");
        await expect(boards.delete({ title: "x" })).rejects.toThrow("check your `select`");
        await expect(boards.delete({ id: 1, $identity: "Org" })).rejects.toThrow('tagged as "Org"');
      });

      test("a plain rule holds, and tells nothing of keys outside it", async () => {
        const rules = { org: () => ({}), label: () => ({}), board: () => ({ orgId: 1 }) };
        const { boards } = boardsOf(db, ids, { rules });
        const row = await stored();
        for (const data of [{ orgId: 4 }, { orgId: 4, slug: "b4" }, { orgId: 9 }])
          expect(await refusalOf(() => boards.update(row, data))).toBe("invalid orgId");
        expect(await refusalOf(() => boards.update(row, { labelId: 9 }))).toBe("invalid labelId");
      });

      test("the only parent can't become null", async () => {
        await plain.board.update({ where: { id: 1 }, data: { labelId: 1 } });
        const { boards } = boardsOf(db, ids, { rules: { ...BOARD_RULES, board: "label" } });
        expect(await refusalOf(() => boards.update({ id: 1 }, { labelId: null }))).toBe(
          "invalid labelId",
        );
      });

      test("half a composite foreign key is completed from the row", async () => {
        const data = [
          { storeId: 7, sku: "A" },
          { storeId: 7, sku: "B", stock: -1 },
          { storeId: 8, sku: "C" },
        ];
        await plain.product.createMany({ data });
        const line = await plain.line.create({ data: { storeId: 7, order: 1, position: 1 } });
        const lines = resource(
          ids.Line,
          finders(db, { product: () => ({ stock: 0 }), line: () => ({}) }).line(),
        );
        const verdicts = [];
        for (const sku of ["B", "C", "A"])
          verdicts.push(await verdictOf(lines.update(line, { sku })));
        expect(verdicts).toEqual(["invalid sku", "invalid sku", "ok"]);
      });

      test.each([
        ["inherited", "org"],
        ["stated", (asker) => ({ org: memberFor(asker) })],
      ])(
        "a membership under an %s rule on memberships can't let itself in",
        async (kind, member) => {
          const find = finders(db, { org: kind === "inherited" ? memberFor : () => ({}), member });
          const members = resource(ids.Member, find.member());
          const own = { orgId: 1, userId: 1 };
          const other = await plain.member.create({ data: { orgId: 1, userId: 2 } });
          expect(await verdictOf(members.update(own, { orgId: 4 }))).toBe("invalid orgId");
          expect(await members.update(other, { role: "writer" })).toMatchObject({ role: "writer" });
          expect(await members.deleteMany([own, other])).toEqual({ count: 2 });
          // A writer may step down, since the rule is asked of the database as it was.
          const second = { orgId: 2, userId: 1 };
          expect(await members.update(second, { role: "reader" })).toMatchObject(second);
          expect(await verdictOf(members.update(second, { role: "writer" }))).toBe("not-found");
        },
      );

      test("the attribute rules decide what the new key is", async () => {
        const rules = { Board: attributes({ normalize: { slug: [downcase] } }) };
        const { boards } = boardsOf(plain.$extends(byKey({ tag: true, attributes: rules })), ids);
        const row = await boards.find("1_b1");
        const { org: _, id, ...rest } = row;
        const columns = isMongo ? rest : { id, ...rest };
        expect(await boards.update(row, { ...columns, slug: "NEW" })).toMatchObject({
          slug: "new",
          $identity: "Board",
        });
      });

      test.skipIf(isMongo)("a row with microseconds is written", async () => {
        const at = new Date("2024-01-01");
        await plain.reading.create({ data: { id: 1, at } });
        const name = provider === "mysql" ? "`Reading`" : '"Reading"';
        if (provider !== "sqlite")
          await plain.$executeRawUnsafe(`UPDATE ${name} SET seen = '2024-01-01 00:00:00.000123'`);
        const readings = resource(ids.Reading, finders(db, { reading: () => ({}) }).reading());
        const row = await plain.reading.findFirst();
        expect(await readings.update(row, { label: "a" })).toEqual({ ...row, label: "a" });
      });

      test.runIf(provider === "mysql")(
        "the same values are no failure where only changes count",
        async () => {
          const client = connect({
            adapter: adapterFor({ ...database, url: `${database.url}?foundRows=false` }),
          });
          const { boards } = boardsOf(client.$extends(byKey()), ids);
          expect(
            await boards.update({ id: 1 }, { slug: "b1" }, { where: { version: 0 } }),
          ).toMatchObject({ id: 1 });
          await client.$disconnect();
        },
      );
    });

    test("scope and the finder's where hold, and mayLeave waives neither", async () => {
      const where = ({ params }) => ({ org: { slug: params.tenant } });
      const byTenant = resource(route("/[tenant]/[id]", ids.Board), find.board({ where }));
      const params = { tenant: "org2" };
      expect(await refusalOf(() => byTenant.delete({ id: 1 }, { params }))).toBe("not-found");
      expect(await refusalOf(() => byTenant.delete({ id: 1 }))).toContain("[tenant] has no value");
      const retitle = byTenant.mutation(anyone, (row) => byTenant.update(row, { title: "x" }));
      expect(await retitle("2", formOf(["$key.[tenant]", "org2"]))).toMatchObject({ ok: true });

      const scope = () => ({ orgId: 1 });
      const scoped = resource(route("/[slug]", ids.Board.by.orgId_slug, { scope: ["orgId"] }), {
        ...find.board(),
        scope,
      }).by(ids.Board);
      expect(await refusalOf(() => scoped.delete({ id: 2 }))).toBe("not-found");
      expect(
        await refusalOf(() => scoped.update({ id: 1 }, { orgId: 2 }, { mayLeave: true })),
      ).toBe("invalid orgId");
      expect(await scoped.deleteMany([{ id: 1 }, { id: 2 }])).toEqual({ count: 1 });
    });

    describe("bulk calls", () => {
      test("skip the rows that don't match, and count each row once", async () => {
        const rows = await table();
        const increment = { version: { increment: 1 } };
        expect(await boards.updateMany([...rows, rows[0], { id: 9 }], increment)).toEqual({
          count: 2,
        });
        expect(await boards.updateMany(rows, increment, { where: { slug: "b1" } })).toEqual({
          count: 1,
        });
        expect((await table()).map(({ version }) => version)).toEqual([2, 1, 0, 0]);
        expect([await boards.updateMany(rows, {}), await boards.deleteMany([])]).toEqual([
          { count: 2 },
          { count: 0 },
        ]);
        expect(await boards.deleteMany(rows, { where: { version: 1 } })).toEqual({ count: 1 });
        expect((await table()).map(({ id }) => id)).toEqual([1, 3, 4]);
      });

      test.each([
        [{ labelId: 4 }, "invalid labelId"],
        [{ hidden: true }, "invalid hidden"],
        [{ slug: "b1" }, expect.stringContaining("one row at a time")],
      ])("refuse %j as a whole", async (data, verdict) => {
        const rows = await table();
        expect(await refusalOf(() => boards.updateMany(rows, data))).toEqual(verdict);
      });

      test("take as many statements for 800 rows as for 8, and any number of rows", async () => {
        const cards = resource(ids.Card, find.card());
        const rows = range(3000, (id) => ({ id, boardId: 1 + (id % 2) }));
        await insert(plain.card, rows);
        const sent = (count) => sentBy(() => cards.updateMany(rows.slice(0, count), { text: "a" }));
        expect((await sent(800)).length).toBe((await sent(8)).length);
        expect(await cards.updateMany(rows, { boardId: 2 })).toEqual({ count: 3000 });
        expect(await cards.deleteMany(rows)).toEqual({ count: 3000 });
      });
    });

    describe("in a transaction", () => {
      test.skipIf(isMongo)(
        "a write is undone with it, and a refused one undoes only itself",
        async () => {
          const undone = () =>
            db.$transaction(async (tx) => {
              await boards.update({ id: 1 }, { orgId: 2 }, { tx });
              await boards.delete({ id: 2 }, { tx });
              throw new Error("undo");
            });
          expect(await refusalOf(undone)).toBe("undo");
          await db.$transaction(async (tx) => {
            await boards.update({ id: 1 }, { title: "kept" }, { tx });
            expect(await verdictOf(boards.update({ id: 1 }, { hidden: true }, { tx }))).toBe(
              "invalid hidden",
            );
          });
          expect(await stored()).toMatchObject({ title: "kept", hidden: false });
        },
      );

      test.skipIf(isMongo)("a rule that queries does not wait for it", async () => {
        const org = async () => ({
          id: {
            in: (await db.member.findMany({ where: { role: "writer" } })).map(({ orgId }) => orgId),
          },
        });
        const { boards } = boardsOf(db, ids, { rules: { ...BOARD_RULES, org } });
        expect(await boards.update({ id: 1 }, { orgId: 2, labelId: 1 })).toMatchObject({
          orgId: 2,
        });
        const move = boards
          .by(ids.Board)
          .mutation(anyone, (row) =>
            db.$transaction((tx) => boards.update(row, { orgId: 1 }, { tx })),
          );
        expect(await move("1")).toMatchObject({ ok: true });
      });
    });

    describe("a mutation", () => {
      const byId = boards.by(ids.Board);
      const input = z.object({ orgId: z.number().optional(), version: z.number().default(0) });
      const save = (before = async () => {}) =>
        byId.mutation({ ...anyone, input }, async (row, { version, ...data }) => {
          await before();
          await boards.update(row, { ...data, title: "x" }, { where: { version } });
        });

      test("answers a refused write", async () => {
        expect(await save()("1", { orgId: 4 })).toMatchObject({
          reason: "invalid",
          codes: { orgId: ["outside-rule"] },
        });
        expect(await save()("1", { version: 1 })).toMatchObject({
          reason: "invalid",
          errors: { $form: ["Someone else has changed this."] },
        });
        const moveAway = () => plain.board.update({ where: { id: 1 }, data: { orgId: 4 } });
        expect(await save(moveAway)("1", {})).toMatchObject({ reason: "not-found" });
        expect(await stored()).toMatchObject({ title: "" });
      });

      test("throws for a miss of another model, and refreshes what it may have written", async () => {
        const missing = (model) =>
          byId.mutation(anyone, () => db[model].findUniqueOrThrow({ where: { id: 9 } }))("1");
        const { result, refreshed } = await inAction(() =>
          missing("label").catch(({ code }) => code),
        );
        expect([result, refreshed]).toEqual(["P2025", expect.arrayContaining(["/org1/b1"])]);
        expect(await missing("board")).toMatchObject({ reason: "not-found" });
      });

      test("with the intent to read, lets a reader add a child and not change the row", async () => {
        const reading = { ...anyone, intent: "read" };
        const comment = (row) => db.card.create({ data: { id: 1, boardId: row.id } });
        expect(await byId.mutation(anyone, comment)("3")).toMatchObject({ reason: "forbidden" });
        expect(await byId.mutation(reading, comment)("4")).toMatchObject({ reason: "not-found" });
        expect(await byId.mutation(reading, comment)("3")).toMatchObject({ ok: true });
        expect(await byId.mutation(reading, (row) => boards.delete(row))("3")).toMatchObject({
          reason: "not-found",
        });
      });
    });

    test("a handler writes a row whose selection has no key, and answers a refusal", async () => {
      const { boards } = boardsOf(db, ids, { finder: { select: { title: true } } });
      async function patch(data, where) {
        const handle = boards.handler(anyone, async (row) =>
          Response.json((await boards.update(row, data, { where })).title),
        );
        const response = await handle(new Request("http://app.test/org1/b1", { method: "PATCH" }));
        return [response.status, await response.json()];
      }
      expect(await patch({ title: "x" })).toEqual([200, "x"]);
      expect(await patch({ orgId: 4 })).toMatchObject([
        422,
        { error: "Invalid", codes: { orgId: ["outside-rule"] } },
      ]);
      expect(await patch({}, { version: 1 })).toMatchObject([
        409,
        { error: "Conflict", codes: { $form: ["stale"] } },
      ]);
    });

    test("a signed link goes by its finder's rule, which never gets the session's viewer", async () => {
      const board = ({ viewer }) => (viewer ? {} : { hidden: false });
      const links = signedResource("/b/[token]", ids.Board, {
        ...finders(db, { board }, { viewer: () => ({ id: 1 }) }).board(),
        secrets: () => ["x".repeat(32)],
        purpose: "share",
        expiresIn: "1h",
        state: false,
      });
      const tokenOf = (options) => links.path({ id: 1 }, options).slice(3);
      expect(tokenOf({ expiresIn: "never" })).toContain("--never--");
      const row = await links.load({ token: tokenOf() });
      await links.update(row, { hidden: true }, { mayLeave: true });
      expect(await links.check({ token: tokenOf() })).toEqual({ ok: false, reason: "invalid" });
      expect(await verdictOf(links.delete(row))).toBe("not-found");
    });
  },
  { also: ["MongoDB"] },
);
