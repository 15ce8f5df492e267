import { createHash } from "node:crypto";
import { createServer, connect as dial } from "node:net";
import { route } from "to-param";
import { attributes, upcase } from "to-param/attributes";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { adapterFor } from "../support/databases.ts";
import { BOARD_RULES, boardsOf, HISTORY, seedBoards } from "./support/boards.ts";
import { onEachDatabase } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

const where = (resource, params) => outcomeOf(resource.load(params).then(() => 200));

onEachDatabase(
  (database) => {
    const { db, plain, byKey, ids, connect, name, url } = database;
    const { find, boards } = boardsOf(db, ids, { settings: HISTORY });
    const at = (board, org = "org1") => where(boards, { org, board });
    const first = () => plain.board.findUnique({ where: { id: 1 } });
    beforeEach(() => seedBoards(plain));

    test("update stores a rename and a move", async () => {
      await boards.update({ id: 1 }, { slug: "a" });
      await boards.update({ id: 1 }, { orgId: 2 });
      expect([await at("b1"), await at("a"), await at("a", "org2")]).toEqual([
        "307 /org2/a",
        "307 /org2/a",
        200,
      ]);
    });

    test("the lasting key can't change", async () => {
      await expect(boards.update({ id: 1 }, { id: 9 })).rejects.toThrow(
        "It is in the lasting key id",
      );
      expect(await plain.board.count({ where: { id: 1 } })).toBe(1);
    });

    test.each([
      ["delete", (row) => boards.delete(row)],
      ["deleteMany", (row) => boards.deleteMany([row])],
    ])("after %s, a row's keys lead to no other", async (_, remove) => {
      await boards.update({ id: 1 }, { slug: "a" });
      await remove(await plain.board.create({ data: { id: 9, orgId: 1, slug: "b1", uid: "u9" } }));
      expect(await at("b1")).toBe(404);

      await boards.update({ id: 1 }, { slug: "b" });
      await remove({ id: 1 });
      await plain.board.create({ data: { id: 1, orgId: 1, slug: "other", uid: "u1" } });
      expect([await at("a"), await at("b"), await plain.formerKey.count()]).toEqual([404, 404, 0]);
    });

    test("a delete leaves the entries of another model's row with its id", async () => {
      const orgs = resource(route("/[org]", ids.Org.by.slug), find.org());
      await orgs.update({ id: 1 }, { slug: "acme" });
      await boards.delete({ id: 1 });
      expect(await where(orgs, { org: "org1" })).toBe("307 /acme");
    });

    describe.each([
      ["a resource's cascade", (boards) => boards.delete({ id: 1 })],
      ["Prisma's own cascade", () => plain.board.delete({ where: { id: 1 } })],
    ])("after %s", (_, remove) => {
      test.each([{}, { board: "uid" }])(
        "with the lasting keys %j, a former URL does not lead to the next row with that id",
        async (lasting) => {
          const find = finders(db, BOARD_RULES, { history: { model: "formerKey", lasting } });
          const cards = resource(route("/[board]", ids.Board).nest("/[id]", ids.Card), find.card());
          await plain.card.create({ data: { id: 1, boardId: 2 } });
          await cards.update({ id: 1 }, { boardId: 1 });
          expect(await where(cards, { board: "2", id: "1" })).toBe("307 /1/1");
          await remove(boards);
          await plain.card.create({ data: { id: 1, boardId: 3 } });
          expect(await where(cards, { board: "2", id: "1" })).toBe(404);
        },
      );
    });

    test.each(["new", "a"])(
      "a row named %s does not inherit the names of one that had its id",
      async (slug) => {
        for (const slug of ["a", "b"]) await boards.update({ id: 1 }, { slug });
        await plain.board.delete({ where: { id: 1 } });
        await plain.board.create({ data: { id: 1, orgId: 1, slug, uid: "u1" } });
        expect([await at("b1"), await at("b")]).toEqual([404, 404]);
        await boards.update({ id: 1 }, { slug: "c" });
        expect([await at("b1"), await at("b"), await at(slug)]).toEqual([404, 404, "307 /org1/c"]);
      },
    );

    test("what is stored does not depend on which resources there are", async () => {
      const rules = { ...BOARD_RULES, board: () => ({}) };
      const nestedIn = (find) =>
        resource(route("/[label]", ids.Label).nest("/[id]", ids.Board), find.board());
      async function entriesFrom(declare) {
        await plain.formerKey.deleteMany();
        await plain.board.update({ where: { id: 1 }, data: { labelId: 1, uid: "u1" } });
        const find = finders(db, rules, HISTORY);
        declare(find);
        await resource(ids.Board, find.board()).update({ id: 1 }, { labelId: 2, uid: "v1" });
        return plain.formerKey.findMany({ orderBy: { key: "asc" } });
      }
      expect(await entriesFrom(nestedIn)).toEqual(await entriesFrom(() => {}));
      const web = finders(db, rules, HISTORY);
      expect(await where(nestedIn(web), { label: "1", id: "1" })).toBe("307 /2/1");
      const byUid = resource(route("/[uid]", ids.Board.by.uid), web.board());
      expect(await where(byUid, { uid: "u1" })).toBe("307 /v1");
    });

    describe("an entry whose target has no model, as releases before 0.2 stored it", () => {
      const orgs = resource(route("/[org]", ids.Org.by.slug), find.org());
      const hashOf = (...texts) => createHash("sha256").update(JSON.stringify(texts)).digest("hex");
      beforeEach(() =>
        plain.formerKey.createMany({
          data: [hashOf("Org", "slug", "old"), hashOf("Board", "orgId_slug", "1_old")].map(
            (key) => ({ key, target: "id:1" }),
          ),
        }),
      );

      test("redirects, also after another rename", async () => {
        expect(await at("old")).toBe("307 /org1/b1");
        await boards.update({ id: 1 }, { slug: "a" });
        expect([await at("old"), await at("b1")]).toEqual(["307 /org1/a", "307 /org1/a"]);
      });

      test("ends with its own row, and not with another model's", async () => {
        await boards.delete({ id: 1 });
        await plain.board.create({ data: { id: 1, orgId: 1, slug: "other", uid: "u1" } });
        expect([await at("old"), await where(orgs, { org: "old" })]).toEqual([404, "307 /org1"]);
      });
    });

    test.each([
      ["update", (cards) => cards.update({ id: 1 }, { boardId: 2 })],
      ["updateMany", (cards) => cards.updateMany([{ id: 1 }], { boardId: 2 })],
    ])(
      "a row that is keyed by its id, and moved by %s, redirects from its former parent only",
      async (_, move) => {
        await plain.card.create({ data: { id: 1, boardId: 1 } });
        const cards = resource(route("/[board]", ids.Board).nest("/[id]", ids.Card), find.card());
        await move(cards);
        const under = (board) => where(cards, { board, id: "1" });
        expect([await under("1"), await under("2"), await under("3")]).toEqual([
          "307 /2/1",
          200,
          404,
        ]);
        await plain.card.update({ where: { id: 1 }, data: { boardId: 4 } });
        expect(await under("1")).toBe(404);
      },
    );

    test("where the foreign key holds the parent's slug, every URL that was live redirects", async () => {
      await plain.team.create({
        data: { id: 1, slug: "t0", sheets: { create: { id: 1, slug: "s0" } } },
      });
      const find = finders(db, { team: () => ({}), sheet: "team" }, HISTORY);
      const teamRoute = route("/[team]", ids.Team.by.slug);
      const teams = resource(teamRoute, find.team());
      const sheets = resource(teamRoute.nest("/[sheet]", ids.Sheet.by.teamSlug_slug), find.sheet());
      for (const n of [1, 2]) {
        await sheets.update({ id: 1 }, { slug: `s${n}` });
        await teams.update({ id: 1 }, { slug: `t${n}` });
      }
      for (const [team, sheet] of [
        ["t0", "s0"],
        ["t0", "s1"],
        ["t1", "s1"],
        ["t1", "s2"],
      ])
        expect(await where(sheets, { team, sheet })).toBe("307 /t2/s2");
    });

    test.each([22, 191])(
      "a lasting key of %i Chinese characters is stored, and forgotten",
      async (length) => {
        const uid = "茶".repeat(length);
        await plain.board.update({ where: { id: 1 }, data: { uid } });
        const history = { model: "formerKey", lasting: { board: "uid" } };
        const { boards } = boardsOf(db, ids, { settings: { history } });
        await boards.update({ uid }, { slug: "a" });
        expect(await where(boards, { org: "org1", board: "b1" })).toBe("307 /org1/a");
        await boards.delete({ uid });
        expect(await plain.formerKey.count()).toBe(0);
      },
    );

    test("an exact former key wins over a cleaned spelling", async () => {
      await plain.board.create({ data: { id: 9, orgId: 1, slug: "B1", uid: "u9" } });
      const rules = { Board: attributes({ normalize: { slug: [upcase] } }) };
      const { boards } = boardsOf(plain.$extends(byKey({ attributes: rules })), ids, {
        settings: HISTORY,
      });
      await boards.update({ id: 1 }, { slug: "a" });
      expect(await where(boards, { org: "org1", board: "b1" })).toBe("307 /org1/A");
    });

    describe("renamed", () => {
      const rename = (client, args) =>
        client.board.update({ where: { id: 1 }, data: { slug: "a" }, ...args });

      test("joins the transaction that it is given", async () => {
        const before = await first();
        const run = (end) =>
          db.$transaction(async (tx) => boards.renamed(before, await rename(tx), { tx }).then(end));
        await expect(run(() => Promise.reject(new Error("undo")))).rejects.toThrow("undo");
        expect(await plain.formerKey.count()).toBe(0);
        await run(() => {});
        expect(await at("b1")).toBe("307 /org1/a");
      });

      test("stores a key that the finder or the write did not select", async () => {
        const byId = resource(ids.Board, find.board({ select: { title: true } }));
        await byId.renamed(
          await byId.find("1", { intent: "write" }),
          await rename(db, { select: { id: true } }),
        );
        expect(await at("b1")).toBe("307 /org1/a");
      });

      test("throws if it can't know the former key", async () => {
        const byId = resource(ids.Board, find.board());
        await expect(byId.renamed({ id: 1 }, await rename(db))).rejects.toThrow(
          /got the former row without "uid"/,
        );
      });
    });

    test("a failure of history undoes the write", async () => {
      const createMany = () => Promise.reject(new Error("no room"));
      const { boards } = boardsOf(db.$extends({ query: { formerKey: { createMany } } }), ids, {
        settings: HISTORY,
      });
      await expect(boards.update({ id: 1 }, { slug: "a" })).rejects.toThrow("no room");
      expect(await first()).toMatchObject({ slug: "b1" });
    });

    test.runIf(["PostgreSQL", "MariaDB"].includes(name))(
      "so does a connection that is cut between the two",
      async () => {
        const { hostname, port } = new URL(url);
        let wasCut = false;
        const relay = createServer((near) => {
          const far = dial(Number(port), hostname);
          for (const [from, to] of [
            [near, far],
            [far, near],
          ])
            from.on("error", () => {}).on("close", () => to.destroy());
          far.pipe(near);
          near.on("data", (bytes) => {
            if (!/INSERT.*FormerKey/.test(bytes.toString())) return far.write(bytes);
            wasCut = true;
            return near.destroy();
          });
        });
        await new Promise((ready) => relay.listen(0, "127.0.0.1", ready));
        const relayed = Object.assign(new URL(url), { port: relay.address().port }).href;
        const client = connect({ adapter: adapterFor({ ...database, url: relayed }) });
        const { boards } = boardsOf(client.$extends(byKey()), ids, {
          rules: BOARD_RULES,
          settings: HISTORY,
        });
        await expect(boards.update({ id: 1 }, { slug: "a" })).rejects.toThrow(/./);
        await client.$disconnect();
        relay.close();
        expect([wasCut, (await first()).slug, await plain.formerKey.count()]).toEqual([
          true,
          "b1",
          0,
        ]);
      },
    );
  },
  { also: ["MongoDB"] },
);
