import { beforeEach, describe, expect, test } from "vitest";
import { z } from "zod";
import { verdictOf } from "../db/support/boards.ts";
import { follow, propsOf } from "../db/support/requests.ts";
import { outcomeOf } from "../db/support/tenants.ts";

// What any data layer's finders must do. User 1 writes in orgs 1 and 2, reads org 3, and is a
// stranger to org 4, where user 2 writes. Each org has a board "web" of its own id, and org 1 a second.

const ids = [1, 2, 3, 4];
const TABLES = {
  org: ids.map((id) => ({ id, slug: `org${id}`, secret: "marker" })),
  member: [
    ...["writer", "writer", "reader"].map((role, at) => ({ orgId: at + 1, userId: 1, role })),
    { orgId: 4, userId: 2, role: "writer" },
  ],
  board: [
    ...ids.map((id) => ({ id, orgId: id, slug: "web", title: `Board ${id}`, version: 0 })),
    { id: 5, orgId: 1, slug: "a/b é", title: "Board 5", version: 0 },
  ],
  card: [
    ...["b", "a", "b", "c", "b"].map((text, at) => ({ id: at + 1, boardId: 1, text })),
    ...[2, 3, 4].map((boardId) => ({ id: boardId + 4, boardId, text: "z" })),
  ],
};

const anyone = { authorize: () => true };
const idsOf = ({ rows }) => rows.map(({ id }) => id);

/**
 * `orgs`, `boards` and `cards` are nested resources, under a rule on membership that the others
 * inherit. The functions reach the database past any rule, and `equalTo` gives a `where`.
 */
export function finderContract({ boards, cards, boardRoute, cardRoute, ...layer }) {
  const web = { org: "org1", board: "web" };
  const board = (id) => TABLES.board[id - 1];
  const expectUnchanged = async () => expect(await layer.read("board")).toMatchObject(TABLES.board);
  beforeEach(() => layer.store(TABLES));

  describe("reads", () => {
    test("a row comes with what its path needs of its parents, and no more", async () => {
      const card = await cards.load({ ...web, card: "2" });
      expect([card.text, cardRoute.path(card)]).toEqual(["a", "/org1/web/cards/2"]);
      expect(JSON.stringify(card)).not.toMatch(/marker|Board 1/);
      expect(boardRoute.path(await boards.load({ org: "org1", board: "a~2Fb%20%C3%A9" }))).toBe(
        "/org1/a~2Fb%20%C3%A9",
      );
    });

    test.each([
      ["under another parent", { ...web, card: "6" }],
      ["under another grandparent", { org: "org2", board: "web", card: "1" }],
      ["that an inherited rule hides", { org: "org4", board: "web", card: "8" }],
      ["that is missing", { ...web, card: "99" }],
      ["past the column's range", { ...web, card: "99999999999" }],
      ["under a name with a NUL", { org: "org1~00", board: "web", card: "1" }],
    ])("a row %s is a 404", async (_, params) => {
      expect(await outcomeOf(cards.load(params))).toBe(404);
    });

    test("params are found under the rule, the intent, the viewer and a caller's where", async () => {
      expect(await cards.findMany(["8", "7", "junk", "1"])).toMatchObject([
        null,
        { id: 7 },
        null,
        { id: 1 },
      ]);
      expect(await cards.find("7", { intent: "write" })).toBeNull();
      expect(await cards.as({ id: 2 }).findMany(["8", "1"])).toMatchObject([{ id: 8 }, null]);
      expect(
        await cards.findMany(["1", "6"], { where: layer.equalTo("boardId", 2) }),
      ).toMatchObject([null, { id: 6 }]);
    });

    test("a handler's row has no parents", async () => {
      const response = await cards.handler((card) => Response.json(card))(
        new Request("http://app.test/org1/web/cards/2"),
      );
      expect(Object.keys(await response.json())).not.toContain("board");
    });
  });

  describe("lists", () => {
    const open = (link) => cards.list(propsOf(link, web), { take: 2 });

    test("each row comes once in a sorted list, both ways", async () => {
      const first = await open("?sort=text");
      const pages = [first, ...(await follow(open, first, "next"))];
      const rows = pages.flatMap((page) => page.rows);
      expect([rows.map(({ text }) => text).join(""), new Set(idsOf({ rows })).size]).toEqual([
        "cbbba",
        5,
      ]);
      expect((await follow(open, pages.at(-1), "previous")).map(idsOf)).toEqual([
        idsOf(pages[1]),
        idsOf(first),
      ]);
      expect(cardRoute.path(rows[0])).toBe("/org1/web/cards/4");
    });

    test.each(["after=junk", "before=a~00_1", "sort=nope&after=1"])(
      "%s gives the first page",
      async (query) => {
        expect(idsOf(await open(`?${query}`))).toEqual([1, 2]);
      },
    );

    test("a list is under whichever parents the page names, and a hidden one is a 404", async () => {
      const under = (params) => outcomeOf(cards.list(propsOf("?", params)).then(idsOf));
      expect(await under({ org: "org2" })).toEqual([6]);
      expect(await under({})).toEqual([1, 2, 3, 4, 5, 6, 7]);
      expect([await under({ org: "org4" }), await under({ org: "org1", board: "none" })]).toEqual([
        404, 404,
      ]);
      expect(await cards.all({ where: layer.equalTo("text", "z") })).toMatchObject([
        { id: 6 },
        { id: 7 },
      ]);
    });
  });

  describe("writes", () => {
    test("an update gives the row, ready for its path", async () => {
      expect(boardRoute.path(await boards.update(board(1), { slug: "site" }))).toBe("/org1/site");
      expect(await boards.update(board(5), {})).toMatchObject({ title: "Board 5" });
    });

    test.runIf(layer.transaction)("a row moves to a parent that the viewer writes in", async () => {
      const moved = await boards.update(board(1), { orgId: 2, slug: "site" });
      expect(boardRoute.path(moved)).toBe("/org2/site");
      expect((await layer.read("board"))[0]).toMatchObject({ orgId: 2, slug: "site" });
    });

    test.each([
      ["a row that is only read", 3, { title: "x" }, "not-found"],
      ["a hidden row", 4, { title: "x" }, "not-found"],
      ["a move to an org that is only read", 5, { orgId: 3 }, "invalid orgId"],
      ["a move to a hidden org, where its slug is taken", 1, { orgId: 4 }, "invalid orgId"],
    ])("%s is refused", async (_, id, data, verdict) => {
      expect(await verdictOf(boards.update(board(id), data))).toBe(verdict);
      await expectUnchanged();
    });

    test("a delete is under the rule and its where", async () => {
      expect(await verdictOf(boards.delete(board(3)))).toBe("not-found");
      expect(
        await verdictOf(boards.delete(board(5), { where: layer.equalTo("version", 1) })),
      ).toMatch(/^stale/);
      await expectUnchanged();
      await boards.delete(board(5));
      expect(await layer.read("board")).toHaveLength(4);
    });

    test("of two edits of one version, or two deletes, one wins", async () => {
      const race = async (write) =>
        (await Promise.all([write(), write()].map(verdictOf)))
          .map((one) => one.split(" ")[0])
          .sort((a, b) => a.localeCompare(b));
      for (let version = 0; version < 10; version++) {
        const where = layer.equalTo("version", version);
        expect(
          await race(() => boards.update(board(1), { version: version + 1 }, { where })),
        ).toEqual(["ok", "stale"]);
      }
      for (const card of TABLES.card.slice(0, 5))
        expect(await race(() => cards.delete(card))).toEqual(["not-found", "ok"]);
    });

    test.runIf(layer.transaction)("a write joins the caller's transaction", async () => {
      const work = async (tx) => {
        await boards.update(board(1), { title: "x" }, { tx });
        await boards.delete(board(5), { tx });
        throw new Error("Undo it.");
      };
      await expect(layer.transaction(work)).rejects.toThrow("Undo it.");
      await expectUnchanged();
    });

    test("a taken key marks its field, after an update and after a create", async () => {
      const options = { ...anyone, input: z.object({ slug: z.string() }) };
      const rename = boards.mutation(options, (row, data) => boards.update(row, data));
      const copy = boards.mutation(options, (_, data) =>
        layer.create("board", { ...board(1), id: 6, ...data }),
      );
      for (const send of [rename, copy]) {
        expect(await send("1_web", { slug: "a/b é" })).toMatchObject({
          reason: "taken",
          errors: { slug: ["This is already taken."] },
        });
      }
      await expectUnchanged();
    });
  });
}
