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
  ({ db, plain, byKey, connect, ids: { Board, Org } }) => {
    const open = finders(db, { org: () => ({}), board: () => ({}) });
    const rules = { org: ({ viewer }) => memberOf(viewer.id), board: "org" };
    let warn;
    const warnings = () => warn.mock.calls.flat();
    beforeEach(async () => {
      warn = vi.spyOn(console, "warn").mockImplementation(() => {});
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

      test("warns once if it filters nothing, and ignores other fields beside a key's", async () => {
        const byUid = resource(route("/[uid]", Board.by.uid), { ...open.board(), scope });
        await byUid.findMany(["u1"]);
        await byUid.find("u2");
        expect(warnings()).toEqual([expect.stringContaining("scope() gave orgId")]);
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

      test("is filtered for a read, and whole for a write or if it is unfiltered", async () => {
        expect(await cardsOf()).toEqual([[1], 1]);
        expect(await cardsOf({}, { intent: "write" })).toEqual([[1, 2], 2]);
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
        expect(warnings()).toEqual([]);
      });

      test("is whole for a function with no needs, less what the finder omits, with a warning", async () => {
        const include = { org: { omit: { secret: true } } };
        expect(await parentOf({ title }, { include })).toEqual({ id: 1, slug: "acme" });
        expect(warnings()).toEqual([expect.stringContaining("carries its whole Org")]);
      });
    });

    test("a list warns of folders that are named otherwise than its route's", async () => {
      const boards = resource(route("/[org]", Org.by.slug).nest("/[id]", Board), open.board());
      await boards.list({ params: { org: "acme", locale: "de" }, ...noQuery });
      expect(warnings()).toEqual([]);
      for (const workspace of ["a", "b"]) await boards.list({ params: { workspace }, ...noQuery });
      expect(warnings()).toEqual([expect.stringMatching(/got \[workspace\].* no \[org\]/)]);
    });

    test("a list warns if its cursors spell a column that the client omits", async () => {
      const omitting = connect({ omit: { board: { note: true } } }).$extends(byKey());
      const sorts = { note: { note: "asc" } };
      await resource(Board, finders(omitting, { board: () => ({}) }).board({ sorts })).list(
        noQuery,
      );
      await omitting.$disconnect();
      expect(warnings()).toEqual([expect.stringContaining('sorted by "note"')]);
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
