import { readReplicas } from "@prisma/extension-read-replicas";
import { route } from "to-param";
import { mutation, resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { signedResource } from "to-param/signed";
import { beforeEach, describe, expect, test } from "vitest";
import { z } from "zod";
import { BOARD_RULES, boardsOf, HISTORY, seedBoards, verdictOf } from "./support/boards.ts";
import { openReplica } from "./support/replica.ts";
import { rowLevelSecurity } from "./support/stacks.ts";
import { insert, onEachDatabase, range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

// The ways in which a write could change a row that it must not.

const anyone = { authorize: () => true };
const has = (role) => ({ members: { some: { userId: 1, role } } });

onEachDatabase(
  (database) => {
    const { db, plain, ids, name, provider, isMongo, sentBy } = database;
    const { find, boards } = boardsOf(db, ids);
    const stored = (id = 1) => plain.board.findUnique({ where: { id } });
    beforeEach(() => seedBoards(plain));

    describe("a row is not its own permission", () => {
      const membersUnder = (member) =>
        resource(ids.Member, finders(db, { org: () => ({}), member: () => member }).member());
      const table = () => plain.member.findMany({ orderBy: { orgId: "asc" } });

      test("a writer can't move their membership to an org that they only see", async () => {
        const members = membersUnder({ OR: [{ org: has("writer") }, { org: has("owner") }] });
        const before = await table();
        const own = { orgId: 1, userId: 1 };
        expect(await verdictOf(members.update(own, { orgId: 4 }))).toBe("invalid orgId");
        expect(await table()).toEqual(before);
      });

      test.each([
        ["update", (members, row, data) => members.update(row, data)],
        ["updateMany", (members, row, data) => members.updateMany([row], data)],
      ])("a reader can't make themselves a writer by %s", async (_, write) => {
        const members = membersUnder({
          OR: [{ org: has("writer") }, { userId: 1, role: "reader" }],
        });
        const before = await table();
        // Only the database can tell whether the second is another text than "reader".
        for (const role of ["writer", "wrïter"])
          expect(await verdictOf(write(members, { orgId: 3, userId: 1 }, { role }))).toBe(
            "invalid role",
          );
        expect(await table()).toEqual(before);
        expect(await verdictOf(write(members, { orgId: 1, userId: 1 }, { role: "wrïter" }))).toBe(
          "ok",
        );
      });

      test("where only the written row can tell, it is still not asked about itself", async () => {
        const mine = { userId: 1, role: { startsWith: "read" } };
        const members = membersUnder({ OR: [{ org: has("writer") }, mine] });
        const own = { orgId: 3, userId: 1 };
        expect(await verdictOf(members.update(own, { role: "writer" }))).toBe("invalid role");
        expect(await verdictOf(members.update(own, { role: "read-only" }))).toBe("ok");
      });
    });

    // On SQLite and PGlite, the rival would wait for the write's own connection.
    describe.runIf(["PostgreSQL", "MariaDB", "MySQL"].includes(name))(
      "a rival that commits just before the statement",
      () => {
        /** A client where the rival runs before the first statement that could write a row. */
        function clientAfter(rival, model) {
          let isDone = false;
          async function hook({ args, query }) {
            if (!isDone && !JSON.stringify(args.where).includes('"in":[]')) {
              isDone = true;
              await rival();
            }
            return query(args);
          }
          return db.$extends({ query: { [model]: { updateMany: hook, deleteMany: hook } } });
        }
        const boardsAfter = (rival) => boardsOf(clientAfter(rival, "board"), ids).boards;
        const revoking = (orgId) => () => plain.member.deleteMany({ where: { orgId } });

        test.each([
          ["an update", 1, (boards) => boards.update({ id: 1 }, { title: "x" }), "not-found"],
          ["a move", 1, (boards) => boards.update({ id: 1 }, { orgId: 2 }), "not-found"],
          [
            "a move into that org",
            2,
            (boards) => boards.update({ id: 1 }, { orgId: 2 }),
            "invalid orgId",
          ],
          [
            "a link to that org's label",
            3,
            (boards) => boards.update({ id: 1 }, { labelId: 3 }),
            "invalid labelId",
          ],
          ["a delete", 1, (boards) => boards.delete({ id: 1 }), "not-found"],
        ])("and ends a membership stops %s", async (_, orgId, write, verdict) => {
          const before = await stored();
          expect(await verdictOf(write(boardsAfter(revoking(orgId))))).toBe(verdict);
          expect(await stored()).toEqual(before);
        });

        test.each([
          ["moves a row between two allowed parents", { boardId: 2 }, 2, "307 /5/1"],
          ["makes a row stale", { text: "x" }, 1, "307 /1/1"],
        ])("and %s loses no row of a bulk move, and no former URL", async (_, data, count, url) => {
          await plain.board.create({ data: { id: 5, orgId: 1, slug: "b5", uid: "u5" } });
          await plain.card.createMany({
            data: [
              { id: 1, boardId: 2 },
              { id: 2, boardId: 1 },
            ],
          });
          const cardsOn = (client) =>
            resource(
              route("/[board]", ids.Board).nest("/[id]", ids.Card),
              finders(client, BOARD_RULES, HISTORY).card(),
            );
          await cardsOn(db).update({ id: 1 }, { boardId: 1 });
          const rival = () => cardsOn(db).update({ id: 1 }, data);
          const cards = cardsOn(clientAfter(rival, "card"));
          expect(
            await cards.updateMany([{ id: 1 }, { id: 2 }], { boardId: 5 }, { where: { text: "" } }),
          ).toEqual({ count });
          expect(await outcomeOf(cards.load({ board: "2", id: "1" }))).toBe(url);
        });

        test("and adds a child stops a delete of a row with none", async () => {
          const boards = boardsAfter(() => plain.card.create({ data: { id: 1, boardId: 1 } }));
          const where = { cards: { none: {} } };
          expect(await verdictOf(boards.delete({ id: 1 }, { where }))).toBe("stale");
          expect(await plain.card.count()).toBe(1);
        });
      },
    );

    describe.skipIf(isMongo)("a bulk write under a rule that reads its own table", () => {
      // So few parameters make a few rows take several statements.
      const client = plain.$extends(database.byKey({ maxParameters: 40 }));

      test("judges every row by the table as it was", async () => {
        const topics = resource(
          ids.Topic,
          finders(client, { topic: () => ({ parent: { title: "open" } }) }).topic(),
        );
        await plain.topic.create({ data: { id: 1, slug: "root", title: "open" } });
        const children = range(80, (at) => ({ id: 2 + at, parentId: 1, slug: `t${at}` }));
        await plain.topic.createMany({ data: children });
        const below = await plain.topic.create({ data: { id: 999, parentId: 2, slug: "below" } });
        expect(await topics.updateMany([...children, below], { title: "open" })).toEqual({
          count: 80,
        });
        expect(await plain.topic.findUnique({ where: { id: 999 } })).toEqual(below);
        await plain.topic.updateMany({ data: { parentId: null }, where: { id: { gt: 1 } } });
      });

      test("does not lose its permission half way", async () => {
        const members = resource(ids.Member, finders(client, BOARD_RULES).member());
        await plain.member.createMany({ data: range(80, (at) => ({ orgId: 1, userId: 2 + at })) });
        const rows = await plain.member.findMany({ where: { orgId: 1 } });
        expect(await members.deleteMany(rows)).toEqual({ count: 81 });
      });
    });

    test("a foreign key must name a row, also under a rule that allows all", async () => {
      const hiding = ({ args, query }) =>
        query({ ...args, where: { ...args.where, id: { not: 4 } } });
      const client = db.$extends({ query: { org: { findMany: hiding } } });
      const { boards } = boardsOf(client, ids, { rules: { org: () => ({}), board: () => ({}) } });
      for (const orgId of [4, 9])
        expect(await verdictOf(boards.update({ id: 1 }, { orgId }))).toBe("invalid orgId");
    });

    test.skipIf(isMongo)("a not of several operators is judged as Prisma reads it", async () => {
      const board = () => ({ version: { not: { in: [1], gte: 5 } } });
      const { boards } = boardsOf(db, ids, { rules: { ...BOARD_RULES, board } });
      expect(await verdictOf(boards.update({ id: 1 }, { version: 7 }))).toBe("invalid version");
      expect(await verdictOf(boards.update({ id: 1 }, { version: 2 }))).toBe("ok");
    });

    test("a signed link holds only what its state reads of a parent", async () => {
      const links = signedResource("/[token]", ids.Board, {
        ...find.board({ include: { org: true } }),
        secrets: () => ["x".repeat(32)],
        purpose: "join",
        expiresIn: "1h",
        state: (board) => [board.version, board.org.slug],
      });
      const row = await plain.board.findUnique({ where: { id: 1 }, include: { org: true } });
      await plain.org.update({ where: { id: 1 }, data: { secret: "new" } });
      expect(await verdictOf(links.update(row, { title: "a" }))).toBe("ok");
      await plain.org.update({ where: { id: 1 }, data: { slug: "new" } });
      expect(await verdictOf(links.update(row, { title: "b" }))).toMatch(/^stale/);
    });

    test("a row that NOT hides through a null is not written either", async () => {
      await plain.project.create({ data: { id: 1, orgId: 1, slug: "a" } });
      await plain.env.create({ data: { id: 1, projectId: 1, slug: "a" } });
      const env = () => ({ NOT: { project: { name: "secret" } } });
      const envs = resource(ids.Env, finders(db, { env }).env());
      expect(await envs.find("1")).toBeNull();
      expect(await envs.deleteMany([{ id: 1 }])).toEqual({ count: 0 });
    });

    test("a row stays in the finder's where, unless it may leave", async () => {
      const { boards } = boardsOf(db, ids, { finder: { where: () => ({ orgId: 1 }) } });
      expect(await verdictOf(boards.update({ id: 1 }, { orgId: 2 }))).toBe("invalid orgId");
      expect(await verdictOf(boards.update({ id: 1 }, { orgId: 2 }, { mayLeave: true }))).toBe(
        "ok",
      );
    });

    test.runIf(provider === "postgresql")("a time that Prisma sets is judged too", async () => {
      const updatedAt = new Date("2020-01-01");
      const post = await plain.post.create({ data: { id: 1, updatedAt } });
      const old = () => ({ updatedAt: { lt: new Date("2021-01-01") } });
      const posts = resource(ids.Post, finders(db, { post: old }).post());
      expect(await verdictOf(posts.update(post, { tags: ["a"] }))).toBe("invalid updatedAt");
      expect(await verdictOf(posts.update(post, { tags: ["a"], updatedAt }))).toBe("ok");
    });

    test.runIf(["postgresql", "mysql"].includes(provider))(
      "times with microseconds: a where holds, and no other row is written",
      async () => {
        const table = provider === "mysql" ? "`Reading`" : '"Reading"';
        await plain.$executeRawUnsafe(
          `INSERT INTO ${table} (at, id, seen) VALUES ('2024-01-01 00:00:00.123000', 1, NULL), ('2024-01-01 00:00:00.123456', 2, '2024-01-01 00:00:00.000123')`,
        );
        const readings = resource(ids.Reading, finders(db, { reading: () => ({}) }).reading());
        const row = await plain.reading.findFirst({ where: { id: 2 } });
        const where = { seen: row.seen };
        expect(await readings.update(row, { label: "a" }, { where })).toEqual({
          ...row,
          label: "a",
        });
        await readings.delete(row);
        expect(await plain.reading.findMany()).toMatchObject([{ id: 1, label: null }]);
      },
    );

    test("a row of another model is refused, whoever gave it", async () => {
      const orgs = resource(ids.Org, find.org({ select: { id: true } }));
      const nested = boardsOf(db, ids, { finder: { include: { org: { select: { id: true } } } } });
      for (const org of [
        await orgs.find("1"),
        (await orgs.findMany(["1"]))[0],
        (await orgs.all())[0],
        await orgs.update({ id: 1 }, {}),
        await resource(ids.Org, { find: (key) => key }).find("1"),
        (await nested.boards.find("1_b1")).org,
        (await boards.all({ include: { org: { select: { id: true } } } }))[0].org,
      ]) {
        await expect(boards.delete(org)).rejects.toThrow("a write got a row of Org");
        await expect(boards.updateMany([org], { title: "x" })).rejects.toThrow("a row of Org");
      }
      const untagged = await plain.org.findFirst();
      await expect(boards.delete(untagged)).rejects.toThrow("a row with the fields of Org");
      expect(await stored()).toMatchObject({ title: "" });
    });

    test("in a mutation or a writing handler, where() needs an intent", async () => {
      const retitle = async (context) =>
        db.board.updateMany({ where: await find.board.where(context), data: { title: "x" } });
      const api = resource(route("/[id]", ids.Board), find.board());
      const handle = (method) =>
        api.handler(anyone, async () => Response.json(await find.board.where()))(
          new Request("http://app.test/1", { method }),
        );
      for (const send of [
        () => api.mutation(anyone, () => retitle())("1"),
        () => api.mutation({ ...anyone, intent: "read" }, () => retitle({}))("1"),
        () => mutation(anyone, () => retitle())(),
        () => handle("PATCH"),
      ])
        await expect(send()).rejects.toThrow('where({ intent: "write" })');
      expect((await handle("GET")).status).toBe(200);
      await api.mutation(anyone, () => retitle({ intent: "write" }))("1");
      expect(await plain.board.count({ where: { title: "x" } })).toBe(2);
    });

    describe.skipIf(isMongo)("with a client for each viewer", () => {
      const rows = [1, 2].map((tenant) => ({ code: "a", n: BigInt(tenant), tenant }));
      const itemsOf = (clientFor) =>
        resource(ids.Item, finders(clientFor, { item: () => ({}) }, { viewer: () => 1 }).item());
      const values = async () =>
        (await plain.item.findMany({ orderBy: { n: "asc" } })).map((row) => row.value);
      beforeEach(() => plain.item.createMany({ data: rows }));

      test.each([
        ["byKey()", db],
        ["no extension", plain],
      ])("its extensions apply in a transaction of a client with %s", async (_, client) => {
        const items = itemsOf(({ viewer }) => {
          const $allOperations = ({ args, query }) =>
            query({ ...args, where: { ...args.where, tenant: viewer } });
          return db.$extends({ query: { item: { $allOperations } } });
        });
        const write = (row, end = () => {}) =>
          client.$transaction((tx) => verdictOf(items.update(row, { value: 1 }, { tx })).then(end));
        await expect(write(rows[0], () => Promise.reject(new Error("undo")))).rejects.toThrow(
          "undo",
        );
        expect(await values()).toEqual([0, 0]);
        expect([await write(rows[0], String), await write(rows[1], String)]).toEqual([
          "ok",
          "not-found",
        ]);
        expect(await values()).toEqual([1, 0]);
      });

      test.runIf(name === "MariaDB")(
        "one that would leave the transaction refuses it",
        async () => {
          const items = itemsOf(() => rowLevelSecurity(db, database));
          await expect(db.$transaction((tx) => items.delete(rows[0], { tx }))).rejects.toThrow(
            "moves each statement out of the transaction",
          );
          expect(await values()).toEqual([0, 0]);
        },
      );
    });

    test.skipIf(isMongo)(
      "a mutation's authorize reads the primary, and a page the replica",
      async () => {
        const { replica, close } = await openReplica(database);
        const row = { code: "a", n: 1n, tenant: 1 };
        await replica.item.create({ data: row });
        await plain.item.create({ data: { ...row, value: 1 } });
        const client = db.$extends(readReplicas({ replicas: [replica] }));
        const items = resource(ids.Item, finders(client, { item: () => ({}) }).item());
        const authorize = ({ value }) => value === 0;
        const answers = [
          await items.mutation({ authorize }, () => {})("a_1"),
          await items.mutation({ authorize, intent: "read" }, () => {})("a_1"),
          await items.bulkMutation({ authorize }, () => {})(["a_1"]),
        ];
        const found = [await items.find("a_1", { intent: "write" }), await items.find("a_1")];
        await close();
        expect(answers.map(({ reason }) => reason)).toEqual(Array(3).fill("forbidden"));
        expect(found.map(({ value }) => value)).toEqual([1, 0]);
      },
    );

    describe.skipIf(isMongo)("the database's refusal is a WriteError", () => {
      const products = resource(ids.Product, finders(db, { product: () => ({}) }).product());
      const mug = { storeId: 7, sku: "A" };
      const refusalOf = (writing) =>
        writing.catch(({ name, reason, code, fields, cause }) => [
          name,
          reason,
          code,
          fields,
          Boolean(cause),
        ]);
      beforeEach(() =>
        plain.product.createMany({
          data: [
            { ...mug, stock: 5 },
            { storeId: 7, sku: "B" },
          ],
        }),
      );

      test("for a taken key, and a row in use", async () => {
        await plain.line.create({ data: { ...mug, order: 1, position: 1 } });
        expect(await refusalOf(products.update({ ...mug, sku: "B" }, { sku: "A" }))).toEqual([
          "WriteError",
          "taken",
          "taken",
          ["storeId", "sku"],
          true,
        ]);
        for (const writing of [() => products.delete(mug), () => products.deleteMany([mug])])
          expect(await refusalOf(writing())).toEqual(["WriteError", "invalid", "in-use", [], true]);
        const remove = products.mutation(anyone, (row) => products.delete(row));
        expect(await remove("7_A")).toMatchObject({
          reason: "invalid",
          errors: { $form: ["This is still in use."] },
        });
      });

      test.each([
        [{ stock: null }, "invalid", false],
        [{ title: "a\0b" }, "invalid", false],
        ...(provider === "sqlite"
          ? []
          : [
              [{ title: "thirteen long" }, "too-long", false],
              [{ stock: 3_000_000_000 }, "out-of-range", false],
              [{ stock: { increment: 2_147_483_647 } }, "out-of-range", true],
            ]),
        ...(provider === "mysql" ? [[{ barcode: "x".repeat(192) }, "too-long", true]] : []),
      ])("for %j, which its column can't hold", async (data, code, isOfDatabase) => {
        expect(await refusalOf(products.update(mug, { ...data, categoryId: 2 }))).toEqual([
          "WriteError",
          "invalid",
          code,
          Object.keys(data),
          isOfDatabase,
        ]);
        expect(await plain.product.count({ where: { categoryId: 2 } })).toBe(0);
      });

      test.skipIf(provider === "sqlite")("and a mutation marks the field", async () => {
        const input = z.object({ title: z.string() });
        const save = products.mutation({ ...anyone, input }, (row, data) =>
          products.update(row, data),
        );
        expect(await save("7_A", { title: "😀".repeat(12) })).toMatchObject({ ok: true });
        expect(await save("7_A", { title: "x".repeat(13) })).toMatchObject({
          reason: "invalid",
          errors: { title: ["This is too long."] },
          values: { title: "x".repeat(13) },
        });
      });
    });

    describe.skipIf(isMongo)("statements", () => {
      const verbsOf = async (work) =>
        (await sentBy(work))
          .map(({ query }) => query.split(" ")[0])
          .filter((verb) => /^(SELECT|UPDATE|DELETE)$/.test(verb));

      test("a write that changes no key, and nothing that the rule reads, reads nothing first", async () => {
        const cards = resource(ids.Card, find.card());
        await plain.card.create({ data: { id: 1, boardId: 1 } });
        expect(await verbsOf(() => cards.update({ id: 1 }, { text: "a" }))).toEqual(
          provider === "mysql" ? ["UPDATE", "SELECT"] : ["UPDATE"],
        );
        expect((await verbsOf(() => boards.update({ id: 1 }, { title: "a" })))[0]).toBe("UPDATE");
        expect(await verbsOf(() => cards.delete({ id: 1 }))).toEqual(["DELETE"]);
      });

      test("rows under as many parents are one list of keys", async () => {
        const rows = range(500, (at) => ({ id: 10 + at }));
        await insert(
          plain.board,
          rows.map(({ id }) => ({ id, orgId: 1, slug: `s${id}`, uid: `u${id}` })),
        );
        await insert(
          plain.card,
          rows.map(({ id }) => ({ id, boardId: id })),
        );
        const cards = resource(ids.Card, find.card());
        const sent = await sentBy(() => cards.updateMany(rows, { text: "a" }));
        expect(sent.map(({ query }) => / OR /.test(query))).toEqual([false]);
        expect(await plain.card.count({ where: { text: "a" } })).toBe(500);
      });

      test("a rule too long to state twice beside another extension still guards the write", async () => {
        const org = () => ({ id: { in: [1, ...range(700, (at) => 10 + at)] } });
        const { boards } = boardsOf(db.$extends({}), ids, { rules: { ...BOARD_RULES, org } });
        expect(await boards.updateMany([{ id: 1 }, { id: 2 }], { title: "a" })).toEqual({
          count: 1,
        });
      });
    });

    test.skipIf(isMongo)(
      "with no transactions, rows that are judged unalike still take one statement",
      async () => {
        const $allOperations = async ({ args, query }) => (await db.$transaction([query(args)]))[0];
        const client = db.$extends({ query: { $allModels: { $allOperations } } });
        const { boards } = boardsOf(client, ids, { settings: HISTORY });
        await boards.update({ id: 1 }, { labelId: 1 });
        expect(await boards.updateMany([{ id: 1 }, { id: 2 }], { labelId: 1 })).toEqual({
          count: 2,
        });
        await boards.delete({ id: 1 });
        expect([await stored(1), await stored(2)]).toMatchObject([null, { labelId: 1 }]);
      },
    );

    test.runIf(provider === "mysql")(
      "on MySQL, a filter that returns to its table needs a Serializable transaction",
      async () => {
        const members = resource(ids.Member, find.member());
        const remove = (options) =>
          db.$transaction((tx) => members.delete({ orgId: 1, userId: 1 }, { tx }), options);
        await expect(remove()).rejects.toThrow("MySQL can't write a table");
        await remove({ isolationLevel: "Serializable" });
        expect(await plain.member.count()).toBe(2);
      },
    );
  },
  { also: ["MongoDB"] },
);
