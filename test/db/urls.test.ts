import { redirect } from "next/navigation";
import { NextRequest, NextResponse } from "next/server";
import { identity, part, route } from "to-param";
import { resource, resourceProxy } from "to-param/next";
import { finders, grouping } from "to-param/prisma";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { BOARD_RULES, boardsOf, HISTORY, seedBoards } from "./support/boards.ts";
import { inRender } from "./support/render.ts";
import { onEachDatabase } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

async function answerOf(answering) {
  const response = await answering;
  const location = response?.headers.get("location")?.replace("http://app.test", "");
  return response && [response.status, location].filter(Boolean).join(" ");
}
const requestTo = (path, init) => new NextRequest(`http://app.test${path}`, init);

onEachDatabase(({ db, plain, ids, sentBy }) => {
  const { find, boards, boardRoute } = boardsOf(db, ids, { settings: HISTORY });
  const cardRoute = boardRoute.nest("/cards/[card]", ids.Card);
  const cards = resource(cardRoute, find.card());
  const former = { org: "org1", board: "b1" };
  const idOf = (loading) => outcomeOf(loading.then(({ id }) => id));
  beforeEach(async () => {
    await seedBoards(plain);
    await plain.card.createMany({ data: [1, 2].map((id) => ({ id, boardId: id, text: "a" })) });
    await boards.update({ id: 1 }, { slug: "new" });
  });

  test("load leads to the page that asks, or gives the moved row in place", async () => {
    const props = { params: { ...former, tab: "a%20b" }, searchParams: { q: "1" } };
    expect(await idOf(boards.load(props, { redirect: false }))).toBe(1);
    expect(await idOf(boards.load(props, { redirect: boardRoute.child("/tabs/[tab]") }))).toBe(
      "307 /org1/new/tabs/a%20b?q=1",
    );
    await expect(boards.load(props, { redirect: route("/x/[id]", ids.Board) })).rejects.toThrow(
      "Make one with child()",
    );
    await plain.board.update({ where: { id: 1 }, data: { hidden: true } });
    expect(await idOf(boards.load(props, { redirect: false }))).toBe(404);
  });

  test("in place, so do a stale title and a legacy URL", async () => {
    const legacy = ({ id }) => ({ id: Number(id.replace(".html", "")) });
    const titled = resource(route("/[id]", ids.Board, { title: "slug", legacy }), find.board());
    for (const id of ["old--1", "1.html"])
      expect(await idOf(titled.load({ id }, { redirect: false }))).toBe(1);
  });

  test("a list and a group are found under a moved parent, unless that is hidden", async () => {
    const Text = identity("Text", { boardId: part.int(), text: part.string() });
    const textRoute = boardRoute.nest("/texts/[text]", Text, { fields: { boardId: "id" } });
    const texts = resource(
      textRoute,
      find.card.groups(grouping(ids.Card, Text, { boardId: "boardId", text: "text" })),
    );
    const paths = (of, to) =>
      outcomeOf(
        of
          .list({ params: former, searchParams: {} })
          .then(({ rows }) => rows.map((row) => to.path(row))),
      );
    expect([await paths(cards, cardRoute), await paths(texts, textRoute)]).toEqual([
      ["/org1/new/cards/1"],
      ["/org1/new/texts/a"],
    ]);
    expect(await outcomeOf(texts.load({ ...former, text: "a" }))).toBe("307 /org1/new/texts/a");
    await plain.board.update({ where: { id: 1 }, data: { hidden: true } });
    expect([
      await paths(cards, cardRoute),
      await paths(texts, textRoute),
      await outcomeOf(texts.load({ ...former, text: "a" })),
    ]).toEqual([404, 404, 404]);
  });

  test("so is a flat list whose foreign key holds the parent's slug", async () => {
    await plain.team.create({
      data: { id: 1, slug: "a", sheets: { create: { id: 1, slug: "s" } } },
    });
    const find = finders(db, { team: () => ({}), sheet: "team" }, HISTORY);
    await resource(ids.Team, find.team()).update({ id: 1 }, { slug: "b" });
    const sheets = resource(route("/[teamSlug]/[slug]", ids.Sheet.by.teamSlug_slug), find.sheet());
    expect((await sheets.list({ params: { teamSlug: "a" }, searchParams: {} })).rows).toMatchObject(
      [{ teamSlug: "b" }],
    );
  });

  // One of a moved parent's statements asks whether its id has since gone to another row.
  test.each([
    ["a moved parent", { ...former, card: "1" }, 16],
    ["a miss", { org: "org1", board: "none", card: "1" }, 15],
  ])("a render looks %s up once", async (_, params, most) => {
    const layout = () => outcomeOf(boards.load(params, { redirect: false }));
    const page = () => outcomeOf(cards.load(params));
    const count = async (...parts) =>
      (await sentBy(() => inRender(() => Promise.all(parts.map((one) => one()))))).length;
    const once = await count(layout, page);
    expect(await count(layout, layout, page, page)).toBe(once);
    expect(once).toBeLessThan((await count(layout)) + (await count(page)));
    expect(once).toBeLessThanOrEqual(most);
  });

  describe("the proxy", () => {
    test("respells, for any request", async () => {
      const proxy = resourceProxy([boards, cards]);
      expect(await answerOf(proxy(requestTo("/org1/new/cards/01/x?a=1", { method: "POST" })))).toBe(
        "308 /org1/new/cards/1/x?a=1",
      );
    });

    test("passes a rule's redirect on, and leaves any other error to the page", async () => {
      const under = (org) =>
        resourceProxy([boardsOf(db, ids, { rules: { ...BOARD_RULES, org } }).boards])(
          requestTo("/org1/new"),
        );
      expect(await answerOf(under(() => redirect("/login?to=a;b")))).toBe("307 /login?to=a;b");
      expect(await answerOf(under(() => Promise.reject(new Error("no session"))))).toBeUndefined();
    });

    test("takes a viewer of its own", async () => {
      const rules = { ...BOARD_RULES, org: ({ viewer }) => ({ slug: viewer }) };
      const ruled = boardsOf(db, ids, { rules, settings: { viewer: () => "none" } }).boards;
      const proxy = resourceProxy([ruled, cards], {
        viewer: (request) => request.headers.get("x-org"),
      });
      const as = (org) => answerOf(proxy(requestTo("/org1/new", { headers: { "x-org": org } })));
      expect([await as("org1"), await as("org2")]).toEqual([undefined, "404"]);
    });

    test("does not take a page with a hidden locale for a missing record", async () => {
      const orgRoute = route("/[locale]/[org]", ids.Org.by.slug, { reserved: ["about"] });
      const proxy = resourceProxy([resource(orgRoute, find.org())]);
      const answers = [
        "/org1/settings",
        "/org1/my.page",
        "/about/team",
        "/de/org1",
        "/de/none",
      ].map((path) => answerOf(proxy(requestTo(path))));
      expect(await Promise.all(answers)).toEqual([
        undefined,
        undefined,
        undefined,
        undefined,
        "404",
      ]);
    });

    test("keeps the cookies of the app's own response, and leaves its redirect alone", async () => {
      const own = NextResponse.rewrite("http://app.test/org1/b1");
      own.cookies.set("session", "fresh");
      const response = await resourceProxy([boards])(requestTo("/b1"), own);
      expect([await answerOf(response), response.headers.getSetCookie()]).toEqual([
        "307 /new",
        ["session=fresh; Path=/"],
      ]);
      for (const other of [
        NextResponse.redirect("http://app.test/login"),
        NextResponse.rewrite("http://other.test/org1/none"),
      ])
        expect(await resourceProxy([boards])(requestTo("/org1/none"), other)).toBeUndefined();
    });

    test("tells a file by its name, unless it has a list of the others", async () => {
      const at = (path, options) => answerOf(resourceProxy([boards], options)(requestTo(path)));
      const listed = { others: ["/docs/logo.png"] };
      expect([
        await at("/org1/none.png"),
        await at("/org1/none.png", listed),
        await at("/docs/logo.png", listed),
      ]).toEqual([undefined, "404", undefined]);
    });
  });

  test("OPTIONS is a read", async () => {
    const handle = boards.handler(() => new Response(null, { status: 204 }));
    expect(await answerOf(handle(requestTo("/org1/new", { method: "OPTIONS" })))).toBe("204");
  });

  test("the advice for a row with many parents works", async () => {
    const advice =
      "pass the whole pattern to route(), and check the parent's segment in the finder's `where`";
    const labelRoute = route("/[label]", ids.Label);
    expect(() => labelRoute.nest("/[org]", ids.Org)).toThrow(advice);
    await expect(
      resource(labelRoute.nest("/[org]", ids.Org, { through: "labels" }), find.org()).load({
        label: "1",
        org: "1",
      }),
    ).rejects.toThrow(advice);
    const where = ({ params }) => ({ boards: { some: { slug: params.board } } });
    const orgs = resource(route("/[board]/[org]", ids.Org), find.org({ where }));
    expect([
      await idOf(orgs.load({ board: "b2", org: "2" })),
      await idOf(orgs.load({ board: "b2", org: "1" })),
    ]).toEqual([2, 404]);
  });

  test("a link by a null key opens no row, and warns once", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const byName = route("/[name]", ids.Project.by.name);
    expect(["a", null, null].map((name) => byName.path({ name }))).toEqual([
      "/a",
      "/~null",
      "/~null",
    ]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("whose name is null")]]);
    await db.project.create({ data: { id: 90, orgId: 1, slug: "unnamed" } });
    const projects = resource(byName, finders(db, { project: () => ({}) }).project());
    expect(await idOf(projects.load({ name: "~null" }))).toBe(404);
    warn.mockRestore();
  });
});
