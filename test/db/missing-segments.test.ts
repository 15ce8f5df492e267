import { InvalidKeyError, route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { seedBoards } from "./support/boards.ts";
import { formOf, propsOf } from "./support/requests.ts";
import { onEachDatabase } from "./support/suite.ts";

const anyone = { authorize: () => true };
const idsOf = (rows) => rows.map(({ id }) => id);

/** The segment that a call was refused for. */
const missedBy = (call) =>
  call.then(
    () => "nothing",
    (error) => (error instanceof InvalidKeyError ? error.part : error),
  );

onEachDatabase(({ db, plain, ids: { Board, Card, Org } }) => {
  const find = finders(db, { org: () => ({}), board: "org", card: "board" });
  const tenantRoute = route("/[tenant]/[id]", Board, { scope: ["orgId"] });
  const plainRoute = route("/[tenant]/[id]", Board);
  // Each would reach every tenant if it were given no segment.
  const ofTenant = ({ tenant }) => (tenant ? { org: { slug: tenant } } : {});
  const narrowed = {
    "a where": () => resource(plainRoute, find.board({ where: ({ params }) => ofTenant(params) })),
    "a where that copies its params": () =>
      resource(plainRoute, find.board({ where: ({ params }) => ofTenant({ ...params }) })),
    "a scope": () =>
      resource(tenantRoute, {
        ...find.board(),
        scope: async ({ params }) => ({
          orgId: (await db.org.findFirst({ where: ofTenant(params).org })).id,
        }),
      }),
  };
  beforeEach(async () => {
    vi.spyOn(console, "error").mockImplementation(() => {});
    await seedBoards(plain);
  });
  afterEach(() => vi.restoreAllMocks());

  describe.each(Object.keys(narrowed))("a missing segment that %s reads", (name) => {
    test("throws one error in every call of the app's", async () => {
      const boards = narrowed[name]();
      const before = await plain.board.findMany();
      const [board] = before;
      for (const call of [
        () => boards.load({ id: "1" }),
        () => boards.find("1"),
        () => boards.by(Board.by.uid).load("u1"),
        () => boards.by(Board.by.uid).findMany(["u1"]),
        () => boards.list(propsOf("")),
        () => boards.all(),
        () => boards.all({ params: { tenant: undefined } }),
        () => boards.neighbours(board),
        () => boards.update(board, { title: "changed" }),
        () => boards.updateMany([board], { title: "changed" }),
        () => boards.delete(board),
        () => boards.deleteMany([board]),
      ])
        expect(await missedBy(call())).toBe("tenant");
      expect(await plain.board.findMany()).toEqual(before);
      expect(idsOf(await boards.all({ params: { tenant: "org2" } }))).toEqual([2]);
    });

    test("is not-found for a form", async () => {
      const boards = narrowed[name]();
      const handler = vi.fn();
      const [one, many] = [boards.mutation(anyone, handler), boards.bulkMutation(anyone, handler)];
      expect(await one("1", formOf())).toMatchObject({ reason: "not-found" });
      expect(await many(["1"], formOf())).toMatchObject({ reason: "not-found" });
      expect(handler).not.toHaveBeenCalled();
      expect(await one("1", formOf(["$key.[tenant]", "org1"]))).toEqual({ ok: true });
    });

    test("is not-found for a form of another resource, if that form should have sent it", async () => {
      const write = (board) => narrowed[name]().update(board, { title: "changed" });
      const [under, apart] = [plainRoute, Board].map((target) =>
        resource(target, find.board()).mutation(anyone, write),
      );
      expect(await under("1", formOf())).toMatchObject({ reason: "not-found" });
      expect(await missedBy(apart("1", formOf()))).toBe("tenant");
      expect(await plain.board.count({ where: { title: "changed" } })).toBe(0);
    });
  });

  test("authorize and a handler never read a segment that the form left out", async () => {
    const boards = resource(plainRoute, find.board());
    const wipe = ({ params }) => db.board.deleteMany({ where: ofTenant(params) });
    for (const mutation of [
      boards.mutation({ authorize: (_, { params }) => params.tenant !== "org1" }, () => {}),
      boards.mutation(anyone, (_row, _data, context) => wipe(context)),
    ])
      expect(await mutation("1", formOf())).toMatchObject({ reason: "not-found" });
    expect(await plain.board.count()).toBe(4);
  });

  test("a segment that nothing reads may be missing, and `with` supplies one to a list", async () => {
    const boards = resource(plainRoute, find.board());
    expect(idsOf(await boards.all())).toEqual([1, 2, 3, 4]);
    const touch = boards.mutation(anyone, (board) => boards.update(board, { title: "changed" }));
    expect(await touch("1", {})).toEqual({ ok: true });
    const fixed = resource(
      plainRoute.with({ tenant: "org3" }),
      find.board({ where: ({ params }) => ofTenant(params) }),
    );
    expect(idsOf((await fixed.list(propsOf(""))).rows)).toEqual([3]);
  });

  test("a parent's param that was lost by mistake throws", async () => {
    const boardRoute = route("/[org]", Org.by.slug).nest("/[board]", Board.by.orgId_slug);
    const boards = resource(boardRoute, find.board());
    const cards = resource(boardRoute.nest("/[id]", Card), find.card());
    const flat = resource(route("/[orgId]/[slug]", Board.by.orgId_slug), find.board());
    const list = (of, params) => of.list(propsOf("", params));
    expect([
      await missedBy(boards.load({ workspace: "org1", board: "b1" })),
      await missedBy(list(boards, { workspace: "org1" })),
      await missedBy(list(boards, { org: undefined })),
      await missedBy(list(cards, { board: "b1" })),
      await missedBy(list(cards, { org: "org1", slug: "b1" })),
      await missedBy(list(flat, { org: "1" })),
    ]).toEqual(["org", "org", "org", "org", "board", "orgId"]);
    expect(idsOf((await list(boards, { org: "org1", locale: "de" })).rows)).toEqual([1]);
    expect(idsOf((await list(boards, {})).rows)).toEqual([1, 2, 3, 4]);
  });
});
