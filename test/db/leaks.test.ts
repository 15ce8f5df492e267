import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { finders, grouping } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { z } from "zod";
import { BOARD_RULES, boardsOf, HISTORY, seedBoards, verdictOf } from "./support/boards.ts";
import { formOf, propsOf } from "./support/requests.ts";
import { insert, onEachDatabase, range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

// The ways in which a read could show what the viewer may not see.

const anyone = { authorize: () => true };
const everyRow = () => ({});

onEachDatabase(
  ({ db, plain, ids, sentBy, isMongo }) => {
    /** Every board is seen, as by a guest. Org 4 and its label are hidden. */
    const GUEST = { ...BOARD_RULES, board: everyRow };
    const boardsUnder = (rules, options) => resource(ids.Board, finders(db, rules).board(options));
    const idsOf = (rows) => rows.map(({ id }) => id);
    beforeEach(async () => {
      await seedBoards(plain);
      await plain.board.update({ where: { id: 1 }, data: { labelId: 4 } });
      await plain.board.update({ where: { id: 2 }, data: { labelId: 2 } });
      await plain.card.createMany({
        data: [
          { id: 1, boardId: 1, text: "secret", hidden: true },
          { id: 2, boardId: 2, text: "open" },
        ],
      });
    });

    describe("an included to-one row that is hidden", () => {
      test("is null, whether the relation is optional or required", async () => {
        const select = { label: { select: { orgId: true } }, org: { select: { slug: true } } };
        const boards = boardsUnder(GUEST, { select });
        const expected = [
          { id: 1, label: null, org: { slug: "org1" } },
          { id: 2, label: { orgId: 2 }, org: { slug: "org2" } },
          { id: 4, label: null, org: null },
        ];
        const params = ["1", "2", "4"];
        expect(await Promise.all(params.map((one) => boards.find(one)))).toEqual(expected);
        expect(await boards.findMany(params)).toEqual(expected);
        expect(await boards.all({ where: { id: { not: 3 } } })).toEqual(expected);
        expect(await boards.update({ id: 4 }, { title: "x" })).toEqual(expected[2]);
        expect((await boards.neighbours({ id: 3 })).next).toEqual(expected[2]);
      });

      test("shows if only public fields are selected, or the relation is unfiltered", async () => {
        const rules = { ...GUEST, org: { where: BOARD_RULES.org, public: ["slug"] } };
        const orgOf = async (options) => (await boardsUnder(rules, options).find("4")).org;
        expect(await orgOf({ include: { org: { select: { slug: true } } } })).toEqual({
          slug: "org4",
        });
        expect(
          await orgOf({ include: { org: { select: { slug: true, secret: true } } } }),
        ).toBeNull();
        expect(
          await orgOf({
            include: { org: { select: { slug: true, _count: true } } },
            unfiltered: ["org.projects"],
          }),
        ).toBeNull();
        expect(await orgOf({ include: { org: true }, unfiltered: ["org"] })).toMatchObject({
          id: 4,
        });
      });

      test.skipIf(isMongo)(
        "costs one more statement if it is required, for any number of rows",
        async () => {
          const rows = range(400, (at) => ({ id: 10 + at, slug: `o${at}` }));
          await insert(plain.org, rows);
          await insert(
            plain.board,
            rows.map(({ id, slug }) => ({ id, orgId: id, slug, uid: slug })),
          );
          const extraFor = async (rules, include, take) => {
            const open = { board: everyRow, org: everyRow, label: everyRow, card: everyRow };
            const [ruled, free] = [rules, open].map((one) => boardsUnder(one));
            const count = async (boards) =>
              (await sentBy(() => boards.list(propsOf("?"), { include, take }))).length;
            return (await count(ruled)) - (await count(free));
          };
          for (const take of [3, 400]) {
            expect(await extraFor(GUEST, { org: true }, take)).toBe(1);
            expect(await extraFor(GUEST, { label: true, cards: true }, take)).toBe(0);
            expect(await extraFor(BOARD_RULES, { org: true }, take)).toBe(0);
          }
        },
      );
    });

    describe("a model with no rule is closed", () => {
      const rules = { board: everyRow, org: { public: ["slug"] } };
      const toAdd = "Add one to finders(), as in `label: () => ({})`";

      test.each([
        [{ include: { label: true } }, toAdd],
        [{ select: { label: { select: { id: true } } } }, toAdd],
        [{ include: { cards: true } }, 'Card has no rule, so "cards" can\'t be included'],
        [{ include: { _count: true } }, "Card has no rule"],
        [{ include: { org: true } }, "Org's rule has only `public` fields"],
        [{ where: { label: { orgId: 4 } } }, '"label" can\'t be filtered by'],
        [{ where: { org: { secret: "" } } }, "Org's rule has only `public` fields"],
      ])("to %j", async (options, message) => {
        await expect(boardsUnder(rules).all(options)).rejects.toThrow(message);
      });

      test("to a foreign key, unless that is unset or its relation is unfiltered", async () => {
        const boards = boardsUnder(rules);
        await expect(boards.update({ id: 3 }, { labelId: 4 })).rejects.toThrow(toAdd);
        await expect(boards.updateMany([{ id: 3 }], { orgId: 4 })).rejects.toThrow(
          "Org's rule has only `public` fields",
        );
        expect(await boards.update({ id: 1 }, { labelId: null })).toMatchObject({ labelId: null });
        const exempt = boardsUnder(rules, { unfiltered: ["label"] });
        expect(await verdictOf(exempt.update({ id: 3 }, { labelId: 4 }))).toBe("ok");
        expect(await verdictOf(exempt.update({ id: 3 }, { labelId: 9 }))).toBe("invalid labelId");
      });

      test("except for its public fields, and has no finder", async () => {
        const options = {
          where: { org: { slug: "org4" } },
          select: { org: { select: { slug: true } } },
        };
        expect(await boardsUnder(rules).all(options)).toEqual([{ id: 4, org: { slug: "org4" } }]);
        expect(Object.keys(finders(db, rules))).toEqual(["board"]);
        expect(() => finders(db, { org: { public: ["slugg"] } })).toThrow('`public` names "slugg"');
      });
    });

    test.each([
      [{ cards: { some: { text: { startsWith: "s" } } } }, []],
      [{ cards: { none: { text: "secret" } } }, [1, 2, 3, 4]],
      [{ cards: { every: { text: "open" } } }, [1, 2, 3, 4]],
      [{ cards: { every: { text: "secret" } } }, [1, 3, 4]],
      [{ label: { is: { orgId: 4 } } }, []],
      [{ label: { isNot: { orgId: 4 } } }, [1, 2, 3, 4]],
      [{ label: null }, [1, 3, 4]],
      [{ label: { isNot: null } }, [2]],
      [{ org: { slug: "org4" } }, []],
      [{ NOT: { org: { slug: "org4" } } }, [1, 2, 3, 4]],
    ])("the filter %j sees only visible rows", async (where, expected) => {
      const boards = boardsUnder(GUEST);
      expect(idsOf(await boards.all({ where }))).toEqual(expected);
      expect((await boards.list(propsOf("?"), { where, total: true })).total).toBe(expected.length);
      expect((await boards.find("1", { where })) !== null).toBe(expected.includes(1));
    });

    test("a rule, a finder's where and a write's where see everything", async () => {
      const where = { cards: { some: { text: "secret" } } };
      expect(idsOf(await boardsUnder(GUEST, { where }).all())).toEqual([1]);
      const empty = { where: { cards: { none: {} } } };
      expect(await verdictOf(boardsUnder(GUEST).delete({ id: 1 }, empty))).toBe("stale");
    });

    test("an included list is not placed by hidden rows", async () => {
      const orgOf = (boards, rules = BOARD_RULES, unfiltered = []) =>
        resource(ids.Org, finders(db, rules).org({ include: { boards }, unfiltered })).find("1");
      const byCards = { orderBy: { cards: { _count: "desc" } } };
      await expect(orgOf(byCards)).rejects.toThrow(
        'add "boards.cards" to the finder\'s `unfiltered`',
      );
      await expect(orgOf({ orderBy: { label: { orgId: "asc" } } })).rejects.toThrow("can't see");
      await expect(orgOf({ cursor: { id: 4 } })).rejects.toThrow("a `cursor`");
      for (const org of [
        await orgOf(byCards, { ...BOARD_RULES, card: "board" }),
        await orgOf(byCards, BOARD_RULES, ["boards.cards"]),
      ])
        expect(idsOf(org.boards)).toEqual([1]);
    });

    test("only authorize sees hidden children", async () => {
      const select = { cards: { select: { text: true } } };
      const boards = resource(
        route("/[id]", ids.Board),
        finders(db, BOARD_RULES).board({ select }),
      );
      const seen = [];
      const authorize = ({ cards }) => seen.push(cards) > 0;
      const options = { authorize, reply: (result) => result };
      const patch = boards.handler({ authorize }, (row) => Response.json(row));
      const given = [
        (await boards.mutation(options, (row) => row)("1")).data,
        (await boards.bulkMutation(options, (rows) => rows[0])(["1"])).data,
        await (await patch(new Request("http://app.test/1", { method: "PATCH" }))).json(),
        await boards.find("1", { intent: "write" }),
      ];
      expect(given.map(({ cards }) => cards)).toEqual([[], [], [], []]);
      expect(seen).toEqual(range(3, () => [{ text: "secret" }]));
    });

    describe("a parent in a URL", () => {
      const appUnder = (org, options = {}, finder = {}) => {
        const find = finders(db, { ...GUEST, org, card: "board" }, HISTORY);
        const orgRoute = route("/[org]", options.title ? ids.Org : ids.Org.by.slug, options);
        const CardText = identity("CardText", { boardId: part.int(), text: part.string() });
        const texts = grouping(ids.Card, CardText, { boardId: "boardId", text: "text" });
        const boardRoute = orgRoute.nest("/[board]", ids.Board);
        return {
          boards: resource(boardRoute, find.board(finder)),
          groups: resource(
            boardRoute.nest("/[text]", CardText, { fields: { boardId: "id" } }),
            find.card.groups(texts),
          ),
        };
      };
      const at = ({ boards }, org) => outcomeOf(boards.load({ org, board: "4" }).then(() => 200));
      const listed = async ({ boards }, org) =>
        outcomeOf(boards.list(propsOf("?", { org })).then(({ rows }) => idsOf(rows)));
      const PUBLIC = { where: BOARD_RULES.org, public: ["slug"] };
      beforeEach(async () => {
        const orgs = resource(ids.Org, finders(db, { org: everyRow }, HISTORY).org());
        await orgs.update({ id: 4 }, { slug: "globex" });
        await plain.card.create({ data: { id: 3, boardId: 4, text: "a" } });
      });

      test("must be visible, by today's name, a former one or its id", async () => {
        const app = appUnder(BOARD_RULES.org);
        const titled = appUnder(BOARD_RULES.org, { title: "slug" });
        expect([await at(app, "globex"), await at(app, "org4"), await at(titled, "4")]).toEqual([
          404, 404, 404,
        ]);
        expect([await listed(app, "globex"), await listed(app, "org4")]).toEqual([404, 404]);
        expect([await app.boards.find("4"), idsOf(await app.boards.all())]).toEqual([
          null,
          [1, 2, 3],
        ]);
        expect(await verdictOf(app.boards.update({ id: 4 }, { title: "x" }))).toBe("not-found");
        expect(await app.groups.find("4-a")).toBeNull();
        const { rows, total } = await app.groups.list(propsOf("?"), { total: true });
        expect([rows.map(({ text }) => text), total]).toEqual([["secret", "open"], 2]);
      });

      test("or show only public fields", async () => {
        const app = appUnder(PUBLIC);
        expect([await at(app, "globex"), await at(app, "org4")]).toEqual([200, "307 /globex/4"]);
        expect([await listed(app, "globex"), await listed(app, "nope")]).toEqual([[4], 404]);
        expect((await app.groups.find("4-a")).board.org).toEqual({ slug: "globex" });
        expect(await at(appUnder(PUBLIC, {}, { include: { org: true } }), "globex")).toBe(404);
        expect(await at(appUnder(PUBLIC, { title: "slug" }), "4")).toBe(404);
      });

      test("with public fields does not open the rows that inherit from it", async () => {
        const { boards } = boardsOf(db, ids, { rules: { ...BOARD_RULES, org: PUBLIC } });
        expect((await boards.list(propsOf("?", { org: "globex" }))).rows).toEqual([]);
      });

      test("that the row has left must be visible too", async () => {
        const all = { org: everyRow, board: everyRow };
        await resource(ids.Board, finders(db, all, HISTORY).board()).update(
          { id: 4 },
          { orgId: 1 },
        );
        expect(await at(appUnder(BOARD_RULES.org), "globex")).toBe(404);
        expect(await at(appUnder(PUBLIC), "globex")).toBe("307 /org1/4");
      });

      test("with no rule throws", async () => {
        const { boards } = boardsOf(db, ids, { rules: { board: everyRow } });
        await expect(boards.load({ org: "org1", board: "b1" })).rejects.toThrow(
          'Org has no rule, so "org" can\'t be a parent in a URL',
        );
      });
    });

    test("a handler's JSON has only what was selected, and its rows still have their paths", async () => {
      const { boards, boardRoute } = boardsOf(db, ids, { finder: { select: { title: true } } });
      const send = boards.handler(anyone, async (row) => {
        const rows = [
          row,
          await boards.update(row, { title: "x" }),
          (await boards.list(propsOf("?", { org: "org1" }))).rows[0],
          (await boards.all({ select: { org: { select: { id: true } } } }))[0],
          await boards.find("1_b1"),
        ];
        return Response.json({ rows, paths: rows.slice(1).map((one) => boardRoute.path(one)) });
      });
      const response = await send(new Request("http://app.test/org1/b1", { method: "PATCH" }));
      expect(await response.json()).toEqual({
        rows: [{ title: "" }, { title: "x" }, { title: "x" }, { org: { id: 1 } }, { title: "x" }],
        paths: Array(4).fill("/org1/b1"),
      });
    });

    test("a failure never sends a secret back", async () => {
      const input = z.object({ email: z.email() });
      const save = boardsUnder(GUEST).mutation({ ...anyone, input, secret: ["answer"] }, () => {});
      const secrets = [
        "password",
        "passwordConfirm",
        "newpassword",
        "user[api_key]",
        "card.cvc",
        "cardNumber",
        "pin",
        "token2",
        "answer",
      ];
      const kept = { email: "x", passenger: "x", pinned: "x", isAdmin: "x", hashtag: "x" };
      const form = formOf(...secrets.map((name) => [name, "s3cret"]), ...Object.entries(kept));
      expect((await save("1", form)).values).toEqual(kept);
      const typed = { email: "x", users: [{ name: "a", password: "s3cret" }] };
      expect((await save("1", typed)).values).toEqual({ email: "x", users: [{ name: "a" }] });
    });
  },
  { also: ["MongoDB"] },
);
