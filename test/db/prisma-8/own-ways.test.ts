import { and, not, or } from "@prisma/orm-postgres/orm-client";
import { attributes, strip } from "to-param/attributes";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma-8";
import { beforeEach, describe, expect, test } from "vitest";
import { seedBoards, verdictOf } from "../support/boards.ts";
import { onEachDatabase, PRISMA_8, range } from "../support/suite.ts";

// What only Prisma 8 lets an app write: raw SQL, functions of the row, fragments and savepoints.

const BOOL = "pg/bool@1";
const writerIn = (userId) => (org) => org.members.some({ userId, role: "writer" });
const RULES = {
  org: {
    where:
      ({ viewer }) =>
      (org) =>
        org.members.some({ userId: viewer.id }),
    write: ({ viewer }) => writerIn(viewer.id),
  },
  member: "org",
  label: "org",
  board: "org",
  card: { through: "board", where: () => ({ hidden: false }) },
};
const idsOf = (rows) => rows.map(({ id }) => id);

onEachDatabase(
  ({ db8, plain, ids, sentBy, name }) => {
    const findFor = (id, rules = RULES, options = {}) =>
      finders(db8, rules, { viewer: () => ({ id }), ...options });
    const find = findFor(1);
    const boards = resource(ids.Board, find.board());
    const cards = resource(ids.Card, find.card());
    beforeEach(async () => {
      await seedBoards(plain);
      await plain.card.createMany({
        data: range(6, (id) => ({ id, boardId: id < 4 ? 1 : 4, hidden: id === 3, text: `c${id}` })),
      });
    });

    describe("raw SQL stays inside the rule", () => {
      const escapes = {
        "an OR": (row, { fns }) => fns.raw`${row.id} = 1 OR ${row.id} = 4`.returns(BOOL),
        "an OR beside another test": (row, tools) =>
          and(row.id.gt(0), escapes["an OR"](row, tools)),
        "an OR under two NOTs": (row, tools) => not(not(escapes["an OR"](row, tools))),
        "a comment at its end": (row, { fns }) =>
          fns.raw`${row.id} IN (1, 4) -- some`.returns(BOOL),
        "a column's bare name": (_, { fns }) => fns.raw`id = 1 OR id = 4`.returns(BOOL),
      };
      test.each(Object.entries(escapes))("with %s", async (_, where) => {
        expect(idsOf(await boards.all({ where }))).toEqual([1]);
        expect(idsOf(await cards.all({ where: (card) => card.board.some(where) }))).toEqual([
          0, 1, 2,
        ]);
        expect(await verdictOf(boards.update({ id: 4 }, { title: "x" }, { where }))).toBe(
          "not-found",
        );
        expect(
          await boards.updateMany([{ id: 1 }, { id: 2 }, { id: 4 }], { title: "x" }, { where }),
        ).toEqual({ count: 1 });
        const ruled = resource(
          ids.Board,
          findFor(1, { ...RULES, board: { through: "org", where: () => where } }).board(),
        );
        expect(idsOf(await ruled.all())).toEqual([1]);
      });

      test("and a write can't take a row out of it", async () => {
        const short = (_, { fns }) => fns.raw`length(title) < 3`.returns(BOOL);
        const ruled = resource(
          ids.Board,
          findFor(1, { ...RULES, board: { through: "org", where: () => short } }).board(),
        );
        expect(await verdictOf(ruled.update({ id: 1 }, { title: "long" }))).toBe("invalid title");
        expect((await ruled.update({ id: 1 }, { title: "ok" })).title).toBe("ok");
      });
    });

    test("a stranger can't create the membership that would allow it", async () => {
      const promotion = { orgId: 1, userId: 7, role: "writer" };
      const members = (id) => resource(ids.Member, findFor(id).member());
      expect(await verdictOf(members(7).create(promotion))).toBe("invalid orgId");
      expect(await verdictOf(members(7).upsertMany([promotion]))).toBe("invalid orgId");
      expect(await plain.member.count({ where: { userId: 7 } })).toBe(0);
      expect(await members(1).create(promotion)).toMatchObject(promotion);
    });

    test.each([
      ["undefined", { id: undefined }, /undefined/],
      ["no condition", () => undefined, /not a condition/],
      [
        "a column of another row",
        (card) => card.board.some((board) => board.id.eq(card.id)),
        /columns of two rows/,
      ],
      ["a subquery", (_, { fns }) => fns.exists(db8.sql.public.Board.select("id")), /subquery/],
      ["a list", [{ id: 1 }], /gave a list|gave \[/],
    ])("a filter with %s is refused", async (_, where, message) => {
      await expect(cards.all({ where })).rejects.toThrow(message);
    });

    test("the rule is a filter for the app's own queries, and for another filter", async () => {
      const visible = await find.board.where();
      const { Board, Card } = db8.orm.public;
      const sorted = async (rows) => idsOf(await rows.orderBy((row) => row.id.asc()).all());
      expect(await sorted(Board.where(visible))).toEqual([1, 2, 3]);
      expect(await sorted(Card.where((card) => not(card.board.some(visible))))).toEqual([4, 5]);
      const written = await find.board.where({ intent: "write" });
      expect(
        idsOf(await boards.all({ where: (board) => or(not(written(board)), board.id.eq(1)) })),
      ).toEqual([1, 3]);
    });

    describe("a fragment", () => {
      const boardWith = (include) =>
        resource(ids.Board, find.board({ select: (board) => board.select("id"), include })).load(
          "1",
        );

      test("gives, counts and adds up only visible rows", async () => {
        const latest = (all) =>
          all
            .select("text")
            .orderBy((card) => card.id.desc())
            .limit(1);
        const both = await boardWith((board) =>
          board.include("cards", (all) =>
            all.combine({ latest: all.with(latest), count: all.count() }),
          ),
        );
        expect(both).toEqual({ id: 1, cards: { latest: [{ text: "c2" }], count: 3 } });
        expect(
          (await boardWith((board) => board.include("cards", (all) => all.sum("id")))).cards,
        ).toBe(3);
      });

      test("may be one that Prisma has made", async () => {
        const fragment = db8.orm.public.Board.fragment((board) =>
          board.include("cards", (all) => all.count()),
        );
        expect((await boardWith(fragment)).cards).toBe(3);
      });

      test.each([
        [(board) => board.where({ id: 1 }), /only select\(\) and include\(\)/],
        [(board) => board.all(), /can't use "all"/],
        [() => db8.orm.public.Board.include("cards"), /returns the collection it is given/],
        [{ cards: true }, /Pass a function/],
        [(board) => board.include("nope"), /no relation "nope"/],
        [
          (board) =>
            board.include("cards", (all) => all.combine({ a: all.count(), b: all.count() })),
          /one total at most/,
        ],
        [
          (board) =>
            board.include("org", (org) =>
              org.include("boards", (all) =>
                all.orderBy((one) => one.cards.count({ hidden: true }).asc()),
              ),
            ),
          /holds a filter/,
        ],
        [
          (board) =>
            board.include("org", (org) =>
              org.include("boards", (all) => all.orderBy((one) => one.cards.count().asc())),
            ),
          /can't see/,
        ],
      ])("that the rules can't cover is refused (%#)", async (include, message) => {
        await expect(boardWith(include)).rejects.toThrow(message);
      });
    });

    test("attribute rules clean what a resource writes", async () => {
      const card = attributes({ normalize: { text: [strip] } });
      const cleaned = resource(ids.Card, findFor(1, RULES, { attributes: { card } }).card());
      expect((await cleaned.create({ id: 9, boardId: 1, text: " a " })).text).toBe("a");
      expect((await cleaned.update({ id: 9 }, { text: " b " })).text).toBe("b");
    });

    test("writes that share a transaction may run at once, and a refused one undoes only itself", async () => {
      const low = resource(ids.Board, find.board({ where: () => (board) => board.version.lt(5) }));
      const verdicts = await db8.transaction((tx) =>
        Promise.all([
          verdictOf(low.update({ id: 1 }, { version: { increment: 9 } }, { tx })),
          verdictOf(low.update({ id: 2 }, { version: { increment: 1 } }, { tx })),
          verdictOf(cards.delete({ id: 0 }, { tx })),
        ]),
      );
      expect(verdicts).toEqual(["invalid version", "ok", "ok"]);
      const stored = await plain.board.findMany({
        where: { id: { lt: 3 } },
        orderBy: { id: "asc" },
      });
      expect(stored.map(({ version }) => version)).toEqual([0, 1]);
    });

    test("a write that changes nothing that the rule reads takes one statement", async () => {
      const verbsOf = async (write) =>
        (await sentBy(write)).map(({ query }) => query.slice(0, 200));
      await cards.load("0");
      expect(await verbsOf(() => cards.update({ id: 0 }, { text: "x" }))).toEqual([
        expect.stringMatching(/^UPDATE/),
      ]);
      expect(await verbsOf(() => cards.delete({ id: 0 }))).toEqual([
        expect.stringMatching(/^DELETE/),
      ]);
    });

    test("a write is undone with the app's transaction", async () => {
      const undone = db8.transaction(async (tx) => {
        await cards.upsertMany(
          range(2, (id) => ({ id, boardId: 1, text: "new" })),
          { tx },
        );
        throw new Error("undo");
      });
      await expect(undone).rejects.toThrow("undo");
      expect(await plain.card.count({ where: { text: "new" } })).toBe(0);
      await expect(cards.delete({ id: 0 }, { tx: plain })).rejects.toThrow("db.transaction");
    });

    test("a grid is saved in one UPDATE, and a refusal names its row", async () => {
      const grid = (uid) =>
        range(300, (at) => ({ id: at + 10, orgId: 1, slug: `s${at}`, uid: uid(at) }));
      await boards.createMany(grid((at) => `a${at}`));
      const sent = await sentBy(() => boards.upsertMany(grid((at) => `b${at}`)));
      expect(sent.filter(({ query }) => query.startsWith("UPDATE"))).toHaveLength(1);
      const clashing = boards.upsertMany(grid((at) => (at === 217 ? "u2" : `c${at}`)));
      await expect(clashing).rejects.toMatchObject({
        reason: "taken",
        fields: ["uid"],
        index: 217,
      });
      expect(await plain.board.count({ where: { uid: { startsWith: "b" } } })).toBe(300);
    });

    test.skipIf(name === "PGlite")(
      "10,000 rows with more values than a statement binds are written whole or not at all",
      async () => {
        const row = (id) => ({
          id,
          orgId: 1,
          slug: `s${id}`,
          uid: `n${id}`,
          title: "",
          note: "",
          hidden: false,
          version: 1,
        });
        const rows = range(10_000, (at) => row(at + 10));
        expect(
          await verdictOf(boards.createMany([...rows.slice(0, -1), { ...row(99_999), uid: "u1" }])),
        ).toBe("taken uid");
        expect(await plain.board.count()).toBe(4);
        expect(await boards.createMany(rows)).toEqual({ count: 10_000 });
        expect(
          await boards.upsertMany(rows.map((one) => ({ ...one, title: `${one.id}` }))),
        ).toEqual({ count: 10_000 });
        expect(await boards.deleteMany(rows)).toEqual({ count: 10_000 });
      },
    );

    test("a client of Prisma 7 is refused by name", () => {
      expect(() => finders(plain, RULES)).toThrow("import from to-param/prisma.");
    });
  },
  { only: () => false, also: [PRISMA_8] },
);
