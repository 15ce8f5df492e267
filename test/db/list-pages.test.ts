import { around, identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { finders, grouping } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { BOARD_RULES, boardsOf, seedBoards } from "./support/boards.ts";
import { inRender } from "./support/render.ts";
import { follow, propsOf } from "./support/requests.ts";
import { onEachDatabase, range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

const idsOf = (rows) => rows.map(({ id }) => id);

onEachDatabase(({ db, plain, ids, sentBy }) => {
  const { Org, Board, Card, Label } = ids;
  const orgRoute = route("/[org]", Org.by.slug, { readable: true });
  const sorts = { id: { id: "asc" }, text: { text: "desc" } };
  const { find, boardRoute, boards } = boardsOf(db, ids);
  const cardRoute = boardRoute.nest("/cards/[card]", Card);
  const cards = resource(cardRoute, find.card({ sorts }));
  const orgs = resource(orgRoute, find.org());
  const labels = resource(orgRoute.nest("/labels/[label]", Label), find.label());
  const params = { org: "org1", board: "b1" };
  const page = (link, options) => cards.list(propsOf(link, params), { take: 2, ...options });

  beforeEach(async () => {
    await seedBoards(plain);
    // Cards 1 to 6 are on board 1, and each other board has one. Card 4 is hidden.
    await plain.card.createMany({
      data: range(9, (at) => ({
        id: at + 1,
        boardId: Math.max(at - 4, 1),
        text: `t${at + 1}`,
        hidden: at === 3,
      })),
    });
  });

  describe("several lists on a page", () => {
    test("each with a name moves alone", async () => {
      const both = async (link) => [
        await page(link, { name: "open" }),
        await page(link, { name: "done" }),
      ];
      const [open] = await both("?q=a");
      expect(open.links.next).toBe("?q=a&open.after=card.2");
      const [, done] = await both(open.links.next);
      expect(done.links.sorted("text")).toBe("?q=a&open.after=card.2&done.sort=text");
      expect((await both(done.links.sorted("text"))).map(({ rows }) => idsOf(rows))).toEqual([
        [3, 5],
        [6, 5],
      ]);
    });

    test("another model does not take the cursor, and a cursor with no model is taken", async () => {
      const { links } = await page("?");
      expect(await labels.list(propsOf(links.next))).toMatchObject({
        rows: [{ id: 1 }, { id: 2 }, { id: 3 }],
        links: { first: null },
      });
      expect(idsOf((await page("?after=2")).rows)).toEqual([3, 5]);
    });

    test("links.with keeps the sort and the rest, and drops this list's place", async () => {
      const { links } = await page(
        "?sort=text&q=a&tag=x&after=card.2&b.after=card.1&around=card_5",
      );
      expect(links.with({ status: "OPEN", q: null, tag: ["y", "z"] })).toBe(
        "?sort=text&tag=y&b.after=card.1&status=OPEN&tag=z",
      );
      expect((await page("?around=label_1")).links.next).toBe("?around=label_1&after=card.2");
    });
  });

  describe("around", () => {
    test("is a link to the row's element, whatever key either route has", async () => {
      const board = await boards.load(params);
      expect(boardRoute.path(board, around(Card, { id: 5 }))).toBe("/org1/b1?around=card_5#card_5");
      expect(around(Board.by.uid, board).hash).toBe("board_1");
      expect((await boards.list(propsOf("?around=board_2"))).around.slug).toBe("b2");
    });

    test.each(["card_4", "card_7", "card_05", "card_99999999999", "label_5", "5", "", "card_%00"])(
      "%j is ignored",
      async (id) => {
        expect(await page(`?around=${id}`)).toMatchObject({
          around: null,
          rows: [{ id: 1 }, { id: 2 }],
        });
      },
    );

    test("gives way to a cursor, and has no prefix", async () => {
      expect((await page("?around=card_6&after=card.1")).around).toBeNull();
      expect((await page("?around=card_6", { name: "done" })).around.id).toBe(6);
    });
  });

  test("all reads no params, and throws past its limit", async () => {
    expect(idsOf(await cards.all({ sort: "text", where: { id: { gt: 3 } } }))).toEqual([
      8, 7, 6, 5,
    ]);
    expect((await cards.all({ limit: 7 })).map((card) => cardRoute.path(card)).at(-1)).toBe(
      "/org3/b3/cards/8",
    );
    await expect(cards.all({ limit: 6 })).rejects.toThrow("Card: all() found more than 6 rows");
    await expect(cards.all({ sort: "nope" })).rejects.toThrow("`sorts` are: id, text");
    await expect(cards.all({ where: { text: undefined } })).rejects.toThrow("is undefined");
  });

  test("find holds a submitted choice to a tenant", async () => {
    const where = { orgId: 1 };
    expect([await labels.find("1", { where }), await labels.find("2", { where })]).toMatchObject([
      { id: 1 },
      null,
    ]);
    expect(await labels.findMany(["2", "1", "4"], { where })).toMatchObject([
      null,
      { id: 1 },
      null,
    ]);
    expect(await labels.find("4", { where: { orgId: 4 } })).toBeNull();
    await expect(labels.find("2", { where: { orgId: undefined } })).rejects.toThrow("is undefined");
    await expect(resource(Label, { find: (key) => key }).find("2", { where })).rejects.toThrow(
      "find() with a `where` needs a finder",
    );
  });

  test("neighbours stay under the row's parents, on a flat route and through two relations", async () => {
    const last = await cards.find("6");
    expect(await cards.neighbours(last)).toMatchObject({ previous: { id: 5 }, next: null });
    const ofOrg = resource(
      orgRoute.nest("/cards/[card]", Card, { through: "board.org" }),
      find.card(),
    );
    expect(await ofOrg.neighbours(await ofOrg.find("6"))).toMatchObject({
      previous: { id: 5, board: { org: { slug: "org1" } } },
      next: null,
    });
    const flat = resource(route("/[orgId]/[slug]", Board.by.orgId_slug), find.board());
    expect(await flat.neighbours(await flat.find("2_b2"))).toEqual({ previous: null, next: null });
    await expect(cards.neighbours({ id: 6 })).rejects.toThrow("check your `select`");
    expect(await cards.neighbours({ id: 9, boardId: 4 }, { sort: "text" })).toEqual({
      previous: null,
      next: null,
    });
  });

  describe("a render reads no parent twice", () => {
    const tablesOf = (sent) => sent.map(({ query }) => /FROM \S*?(\w+)\W? /.exec(query)[1]);
    const expected = { id: 1, board: { slug: "b1", org: { slug: "org1" } } };

    test("lists take it from the page's lookup, and neighbours from their row", async () => {
      await inRender(async () => {
        await Promise.all([orgs.load(params), boards.load(params)]);
        const card = await cards.load({ ...params, card: "2" });
        const sent = await sentBy(async () => {
          expect((await page("?", { select: { id: true } })).rows[0]).toEqual(expected);
          expect((await cards.neighbours(card, { select: { id: true } })).previous).toEqual(
            expected,
          );
          expect((await labels.list(propsOf("?", params))).rows[0].org).toEqual({ slug: "org1" });
        });
        expect(tablesOf(sent)).toEqual(["Card", "Card", "Card", "Label"]);
      });
    });

    test("or read it once", async () => {
      const sent = await sentBy(() =>
        inRender(() => Promise.all([page("?"), page("?", { name: "b" })])),
      );
      expect(tablesOf(sent)).toEqual(["Board", "Org", "Card", "Card"]);
    });

    test("but not from a lookup under other rules, or for another viewer", async () => {
      const open = boardsOf(db, ids, { rules: { org: () => ({}), board: () => ({}) } }).boards;
      const rules = { ...BOARD_RULES, org: ({ viewer }) => ({ id: viewer }) };
      const asked = boardsOf(db, ids, { rules, settings: { viewer: () => 1 } });
      const hidden = { org: "org4", board: "b4" };
      await inRender(async () => {
        await Promise.all([open.load(hidden), asked.boards.as(4).load(hidden)]);
        for (const list of [cards, resource(cardRoute, asked.find.card())])
          expect(await outcomeOf(list.list(propsOf("?", hidden)))).toBe(404);
      });
    });

    test("each row has a parent of its own, with only what its path needs", async () => {
      await inRender(async () => {
        await boards.load(params);
        const { rows } = await page("?");
        expect(rows[0].board).toEqual(expected.board);
        expect(rows[0].board).not.toBe(rows[1].board);
      });
    });

    test("groups take theirs in the same way", async () => {
      const Text = identity("Text", { boardId: part.int(), text: part.string() });
      const textRoute = boardRoute.nest("/texts/[text]", Text, { fields: { boardId: "id" } });
      const texts = resource(
        textRoute,
        find.card.groups(grouping(Card, Text, { boardId: "boardId", text: "text" })),
      );
      await inRender(async () => {
        await boards.load(params);
        const sent = await sentBy(async () => {
          const { rows } = await texts.list(propsOf("?", params));
          const { next } = await texts.neighbours(rows[0]);
          expect([rows.at(-1), next].map((one) => textRoute.path(one))).toEqual([
            "/org1/b1/texts/t6",
            "/org1/b1/texts/t2",
          ]);
        });
        expect(new Set(tablesOf(sent))).toEqual(new Set(["Card"]));
      });
    });
  });

  describe("a long sort value", () => {
    const notes = resource(ids.Note, finders(db, { note: () => ({ tenant: 1 }) }).note({ sorts }));
    const open = (link) => notes.list(propsOf(link), { take: 1 });
    const store = (length) =>
      plain.note.createMany({ data: range(4, (id) => ({ id, text: id + "茶".repeat(length) })) });

    test("is spelled with no second escape while it fits", async () => {
      await store(400);
      const { links } = await open("?sort=text");
      expect(links.next).toMatch(/--3(~E8~8C~B6){400}_3$/);
      await plain.note.delete({ where: { id: 3 } });
      expect(idsOf((await open(links.next)).rows)).toEqual([2]);
    });

    test("gives way to its row's key, which is looked up under the rule", async () => {
      await store(1200);
      const first = await open("?sort=text");
      const rest = await follow(open, first, "next");
      expect(first.links.next).toBe("?sort=text&after=note.~row--3");
      expect(rest.flatMap(({ rows }) => idsOf(rows))).toEqual([2, 1, 0]);
      expect(
        (await follow(open, rest.at(-1), "previous")).flatMap(({ rows }) => idsOf(rows)),
      ).toEqual([1, 2, 3]);
      await plain.note.update({ where: { id: 1 }, data: { tenant: 2 } });
      expect(idsOf((await open(rest[1].links.next)).rows)).toEqual([3]);
    });
  });

  test.each([
    ["adds to it", (where) => ({ ...where, hidden: false }), [1, 2]],
    ["would drop it", (where) => ({ ...where, AND: [{ hidden: false }] }), [1, 2]],
  ])("a rule of 520 ids holds beside an extension that %s", async (_, merge, expected) => {
    const $allOperations = ({ args, query }) => query({ ...args, where: merge(args.where) });
    const client = db.$extends({ query: { card: { $allOperations } } });
    const rule = { id: { in: [1, 2, ...range(518, (at) => at + 100)] } };
    const finder = finders(client, { card: () => rule }).card;
    const ruled = resource(Card, finder());
    const { rows, total } = await ruled.list(propsOf("?"), { total: true });
    expect([idsOf(rows), total, await ruled.find("3")]).toEqual([expected, 2, null]);
    expect(idsOf((await ruled.list(propsOf("?after=1"))).rows)).toEqual([2]);
    const Text = identity("Text", { text: part.string() });
    const texts = resource(Text, finder.groups(grouping(Card, Text, { text: "text" })));
    expect(await texts.all()).toHaveLength(2);
  });
});
