import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { seedBoards, verdictOf } from "./support/boards.ts";
import { onEachDatabase } from "./support/suite.ts";

const isMember = () => ({ members: { some: { userId: 1 } } });
const isWriter = () => ({ members: { some: { userId: 1, role: "writer" } } });
const isMine = () => ({ text: "mine" });

const RULES = {
  org: { where: isMember, write: isWriter },
  label: "org",
  board: "org",
  card: { through: "board", write: isMine, delete: () => ({ board: { org: isWriter() } }) },
};

// Cards 1 and 2 are where user 1 writes, 3 and 4 where they read, and 5 is hidden. The odd ones are theirs.
const CARDS = [1, 1, 3, 3, 4].map((boardId, at) => ({
  id: at + 1,
  boardId,
  text: at % 2 ? "theirs" : "mine",
}));

onEachDatabase(({ db, plain, ids, sentBy }) => {
  const find = finders(db, RULES);
  const cards = resource(route("/[id]", ids.Card), find.card());
  const boards = resource(ids.Board, find.board());
  beforeEach(async () => {
    await seedBoards(plain);
    await plain.card.createMany({ data: CARDS });
  });

  test.each([
    ["update", [true, false, true, false, false]],
    ["delete", [true, true, false, false, false]],
  ])("canEach(%s) takes one statement, and agrees with the write", async (operation, expected) => {
    let answers;
    const sent = await sentBy(async () => (answers = await cards.canEach(operation, CARDS)));
    expect([answers, sent.length]).toEqual([expected, 1]);
    const where = await find.card.where({ intent: operation });
    expect(await db.card.count({ where })).toBe(2);
    for (const [at, card] of CARDS.entries()) {
      expect(await cards.can(operation, card)).toBe(expected[at]);
      const write =
        operation === "update" ? cards.update(card, { hidden: true }) : cards.delete(card);
      expect(await verdictOf(write)).toBe(expected[at] ? "ok" : "not-found");
    }
  });

  test("a row with one null in a composite foreign key has no parent to inherit from", async () => {
    await plain.product.create({ data: { storeId: 7, sku: "A" } });
    const data = ["A", null].map((sku, position) => ({ storeId: 7, order: 1, position, sku }));
    await plain.line.createMany({ data });
    const lines = resource(ids.Line, finders(db, { product: () => ({}), line: "product" }).line());
    expect(await lines.all()).toMatchObject([{ sku: "A" }]);
    expect(await lines.canEach("delete", data)).toEqual([true, false]);
    expect(await verdictOf(lines.create({ ...data[1], position: 2 }))).toMatch(/^invalid/);
  });

  test("can takes only a stored row's writes", async () => {
    await expect(cards.can("create", CARDS[0])).rejects.toThrow('takes "update" or "delete"');
    await expect(cards.can("update", await boards.find("1"))).rejects.toThrow("a row of Board");
    expect(await cards.canEach("update", [])).toEqual([]);
  });

  test("a model that states a rule needs a parent that is seen, and any other one that is written", async () => {
    const verdicts = [];
    for (const write of [
      () => cards.create({ id: 6, boardId: 3, text: "mine" }),
      () => cards.create({ id: 7, boardId: 3, text: "theirs" }),
      () => cards.create({ id: 7, boardId: 4, text: "mine" }),
      () => cards.update({ id: 1 }, { boardId: 3 }),
      () => cards.update({ id: 1 }, { text: "theirs" }),
      () => boards.update({ id: 3 }, { title: "x" }),
      () => boards.update({ id: 1 }, { orgId: 3 }),
    ])
      verdicts.push(await verdictOf(write()));
    expect(verdicts).toEqual([
      "ok",
      "invalid text",
      "invalid boardId",
      "ok",
      "invalid text",
      "not-found",
      "invalid orgId",
    ]);
  });

  test("every function of the app is told `write`, whichever write it is", async () => {
    const told = new Set();
    const noting = ({ intent }) => (told.add(intent), {});
    const rule = { where: noting, create: noting, update: noting, delete: noting };
    const members = resource(ids.Pair, finders(db, { pair: rule }).pair({ where: noting }));
    const row = await members.create({ a: "a", b: 1 });
    await members.update(row, { value: 1 });
    await members.mutation({ intent: "delete" }, (pair) => members.delete(pair))("a_1");
    expect([[...told], await plain.pair.count()]).toEqual([["write"], 0]);
  });

  describe("authorize", () => {
    const reasonsOf = async (action) => {
      const results = await Promise.all(CARDS.map(({ id }) => action(`${id}`)));
      return results.map(({ reason }) => reason ?? "ok").join(" ");
    };

    test("may be left out where the rule that finds the row is stated", async () => {
      const nothing = () => {};
      expect(await reasonsOf(cards.mutation({}, nothing))).toBe(
        "ok forbidden ok forbidden not-found",
      );
      expect(await reasonsOf(cards.mutation({ intent: "delete" }, nothing))).toBe(
        "ok ok forbidden forbidden not-found",
      );
      expect(await boards.bulkMutation({}, nothing)(["1", "3"])).toMatchObject({
        reason: "forbidden",
      });
      expect(await reasonsOf(cards.mutation({ authorize: () => false }, nothing))).not.toMatch(
        "ok",
      );
    });

    test("is required anywhere else", () => {
      const onlyDelete = finders(db, {
        org: isMember,
        label: { where: isMember, write: isWriter },
        board: { through: ["org", "label"] },
        card: { through: "board", delete: isMine },
      });
      for (const [rows, options] of [
        [cards, { intent: "read" }],
        [cards, { authorize: null }],
        [resource(ids.Card, onlyDelete.card()), {}],
        [resource(ids.Board, onlyDelete.board()), {}],
      ])
        expect(() => rows.mutation(options, () => {})).toThrow("needs { authorize }");
    });

    test("a handler's method picks the rule", async () => {
      const handle = cards.handler(() => new Response());
      const statusOf = async (method, id) => {
        const request = new Request(`http://app.test/${id}`, { method });
        return (await handle(request, { params: { id } })).status;
      };
      const statuses = [];
      for (const method of ["GET", "PATCH", "DELETE"])
        statuses.push([await statusOf(method, "2"), await statusOf(method, "3")]);
      expect(statuses).toEqual([
        [200, 200],
        [403, 200],
        [200, 403],
      ]);
    });
  });

  test.each([
    { write: isMine },
    { public: ["text"], create: isMine },
    { through: "board", write: {} },
  ])("a rule for writes must be a function, beside one for reads (%#)", (card) => {
    expect(() => finders(db, { ...RULES, card })).toThrow("says nothing of who may see a row");
  });
});
