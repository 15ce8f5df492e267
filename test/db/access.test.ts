import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { formOf } from "./support/requests.ts";
import { LIMITED, onEachDatabase } from "./support/suite.ts";
import { memberOf, seedTenants } from "./support/tenants.ts";

const anyone = { authorize: () => true };
const noQuery = { searchParams: {} };

onEachDatabase(
  ({ db, plain, ids: { Board, Org } }) => {
    const open = finders(db, { org: () => ({}), board: () => ({}) });
    const rules = { org: ({ viewer }) => memberOf(viewer.id), board: "org" };
    beforeEach(async () => {
      vi.spyOn(console, "error").mockImplementation(() => {});
      await seedTenants(plain);
      await plain.board.createMany({
        data: [1, 2].map((id) => ({ id, orgId: id, slug: "b", uid: `u${id}` })),
      });
      await plain.card.createMany({
        data: [1, 2].map((id) => ({ id, boardId: 1, hidden: id === 2 })),
      });
    });
    afterEach(() => vi.restoreAllMocks());

    describe("a scope", () => {
      const scope = () => ({ orgId: 1 });

      test.each([
        ['Add { scope: ["orgId"] }', Board.by.uid, scope],
        ["no fields", Board.by.orgId_slug, () => ({})],
        ["gave undefined", Board.by.orgId_slug, () => undefined],
        ['no "orgId"', Board.by.orgId_slug, () => ({ orgId: undefined })],
        ['no "orgId"', Board.by.orgId_slug, () => ({ orgId: undefined, slug: "b" })],
        ['a promise for "orgId"', Board.by.orgId_slug, () => ({ orgId: Promise.resolve(1) })],
      ])(
        "that would not narrow throws, before a read or a write: %s",
        async (message, key, given) => {
          const boards = resource(route("/[id]", key), { ...open.board(), scope: given });
          const board = await plain.board.findUnique({ where: { id: 2 } });
          const param = key.toParam(board);
          for (const call of [
            () => boards.load({ id: param }),
            () => boards.findMany([param]),
            () => boards.list(noQuery),
            () => boards.all(),
            () => boards.mutation(anyone, () => {})(param),
            () => boards.update(board, { title: "changed" }),
            () => boards.deleteMany([board]),
          ])
            await expect(call()).rejects.toThrow(message);
          expect(await plain.board.findUnique({ where: { id: 2 } })).toEqual(board);
        },
      );

      test("ignores other fields beside a key's", async () => {
        const loose = () => ({ orgId: 1, id: 99, role: "admin" });
        const bySlug = resource(route("/[id]", Board.by.orgId_slug), {
          ...open.board(),
          scope: loose,
        });
        expect(await bySlug.find("1_b")).toMatchObject({ id: 1 });
      });

      test("that reads a segment finds nothing for a form that lacks it", async () => {
        const boards = resource(route("/[site]/[id]", Board.by.orgId_slug, { scope: ["orgId"] }), {
          ...open.board(),
          scope: async ({ params }) => ({
            orgId: (await db.org.findFirstOrThrow({ where: { slug: params.site } })).id,
          }),
        });
        const touch = boards.mutation({ ...anyone, reply: (id) => id }, ({ id }) => id);
        expect(await touch("1_b", formOf())).toMatchObject({ reason: "not-found" });
        expect(await touch("1_b", formOf(["$key.[site]", "acme"]))).toEqual({ ok: true, data: 1 });
      });
    });

    describe("an included list", () => {
      const find = finders(db, { org: () => ({}), board: "org", card: () => ({ hidden: false }) });
      const include = { cards: true, _count: true };
      const cardsOf = async (options, how) => {
        const board = await resource(Board, find.board({ include, ...options })).find("1", how);
        return [board.cards.map(({ id }) => id), board._count.cards];
      };

      test("is filtered for a read and for a write, and whole if it is unfiltered", async () => {
        expect(await cardsOf()).toEqual([[1], 1]);
        expect(await cardsOf({}, { intent: "write" })).toEqual([[1], 1]);
        expect(await cardsOf({ unfiltered: ["cards"] })).toEqual([[1, 2], 2]);
        await expect(cardsOf({ unfiltered: ["card"] })).rejects.toThrow(
          'Board has no relation "card"',
        );
      });

      test("keeps its own where, and takes after the filter", async () => {
        const cards = { orderBy: { id: "desc" }, take: 1, where: { OR: [{ id: 1 }, { id: 2 }] } };
        expect(await cardsOf({ include: { ...include, cards } })).toEqual([[1], 1]);
      });

      test("is empty under a rule that allows nothing", async () => {
        const closed = finders(db, { board: () => ({}), card: () => null });
        expect(await resource(Board, closed.board({ include })).find("1")).toMatchObject({
          cards: [],
          _count: { cards: 0 },
        });
      });
    });

    describe("a parent that a path needs", () => {
      const select = { slug: true };
      const parentOf = async (options, finder = { select }) => {
        const boardRoute = route("/[org]", Org, options).nest("/[board]", Board.by.orgId_slug);
        const boards = resource(boardRoute, open.board(finder));
        const { rows } = await boards.list({ params: { org: "1" }, ...noQuery });
        expect(boardRoute.path(rows[0])).toBe("/acme--1/b");
        return rows[0].org;
      };
      const title = (org) => org.slug;

      test("has only the fields that its route names", async () => {
        expect(await parentOf({ title: "slug" })).toEqual({ id: 1, slug: "acme" });
        expect(await parentOf({ title, needs: ["slug"] })).toEqual({ id: 1, slug: "acme" });
      });

      test.each([
        { title },
        { segments: { site: (org) => org.slug } },
        {
          segments: {
            org: { format: ({ id }) => `o${id}`, parse: (text) => ({ id: Number(text.slice(1)) }) },
          },
        },
      ])(
        "must list what its function reads, as must a route with a finder: %#",
        async (options) => {
          const unstated = route("/[site]/[org]", Org, options);
          for (const one of [unstated, unstated.child("/edit")]) {
            expect(() => one.nest("/[board]", Board)).toThrow(/is a parent.*needs: \["name"\]/);
            expect(() => resource(one, open.org())).toThrow(/has a finder.*needs: \["name"\]/);
          }
          const byHand = resource(unstated, { find: (key) => db.org.findByKey(key) });
          expect(await byHand.find("1", { params: { site: "acme" } })).toMatchObject({ id: 1 });
        },
      );
    });

    describe("a filter", () => {
      const later = async () => ({ id: 1 });

      test.each([
        ["org is a promise", () => ({ org: later() })],
        ["org is a promise", () => ({ org: db.org.findFirst() })],
        ["org is a function", () => ({ org: later })],
        ["AND.0 is a promise", () => ({ AND: [later()] })],
        ["org.id.in is a promise", () => ({ org: { id: { in: later() } } })],
      ])("throws wherever it is given, if %s", async (message, where) => {
        const boards = resource(Board, open.board());
        const include = { boards: { where: where() } };
        for (const call of [
          () => resource(Board, finders(db, { board: where }).board()).all(),
          () => resource(Board, open.board({ where })).find("2"),
          () => resource(Org, open.org({ include })).find("2"),
          () => boards.list(noQuery, { where: where() }),
          () => boards.delete({ id: 2 }, { where: where() }),
          () => db.board.deleteByKey({ id: 2 }, { where: where() }),
        ])
          await expect(call()).rejects.toThrow(message);
        expect(await plain.board.count()).toBe(2);
      });

      test("that is itself a promise throws", async () => {
        await expect(db.board.findByKey({ id: 2 }, { where: later() })).rejects.toThrow(
          "where is a promise",
        );
      });

      test("may hold a field reference", async () => {
        const where = { id: { equals: db.board.fields.orgId } };
        expect(await resource(Board, open.board()).all({ where })).toHaveLength(2);
      });
    });

    test("a handler behind a rewrite gets the row that Next's params name", async () => {
      await plain.board.createMany({
        data: [
          { id: 3, orgId: 1, slug: "2/intro", uid: "meant" },
          { id: 4, orgId: 2, slug: "intro", uid: "by chance" },
        ],
      });
      const boards = resource(route("/[orgId]/[...slug]", Board.by.orgId_slug), open.board());
      const handle = boards.handler(anyone, ({ uid }) => Response.json(uid));
      for (const method of ["GET", "DELETE"]) {
        const params = Promise.resolve({ orgId: "1", slug: ["2", "intro"] });
        const response = await handle(new Request("http://app.test/2/intro", { method }), {
          params,
        });
        expect(await response.json()).toBe("meant");
      }
    });

    describe("a viewer", () => {
      test("is asked for once in a mutation, and reaches all that the app wrote", async () => {
        const viewer = vi.fn(async () => ({ id: 1 }));
        const seen = {};
        const seeing =
          (name, answer) =>
          (...args) => {
            seen[name] = args.at(-1).viewer;
            return answer;
          };
        const find = finders(seeing("client", db), rules, { viewer });
        const boards = resource(Board.by.orgId_slug, {
          ...find.board({ where: seeing("where", {}) }),
          scope: seeing("scope", { orgId: 1 }),
        });
        const touch = boards.mutation({ authorize: seeing("authorize", true) }, async (...args) => {
          seeing("handler")(...args);
          await boards.find("1_b");
        });
        expect(await touch("1_b")).toEqual({ ok: true });
        expect(viewer).toHaveBeenCalledTimes(1);
        const user = { id: 1 };
        expect(seen).toEqual({
          client: user,
          where: user,
          scope: user,
          authorize: user,
          handler: user,
        });
      });

      test("that is passed in replaces the session, even if it is undefined", async () => {
        const viewer = vi.fn(() => ({ id: 2 }));
        const org = ({ viewer }) => (viewer ? memberOf(viewer.id) : null);
        const find = finders(db, { ...rules, org }, { viewer });
        const boards = resource(Board, find.board());
        expect(await boards.as({ id: 1 }).findMany(["1", "2"])).toMatchObject([{ id: 1 }, null]);
        expect(await boards.as({ id: 1 }).by(Board.by.uid).find("u2")).toBeNull();
        expect(await boards.as(undefined).find("1")).toBeNull();
        const count = async (context) => db.board.count({ where: await find.board.where(context) });
        expect([await count({ viewer: { id: 1 } }), await count({ viewer: undefined })]).toEqual([
          1, 0,
        ]);
        expect(viewer).not.toHaveBeenCalled();
        expect(await count()).toBe(2);
      });

      test("can't be passed to rules that would not get it", async () => {
        expect(() => resource(Board, open.board()).as({ id: 1 })).toThrow("the option `viewer`");
        await expect(open.board.where({ viewer: { id: 1 } })).rejects.toThrow(
          "the option `viewer`",
        );
      });
    });
  },
  { also: LIMITED },
);
