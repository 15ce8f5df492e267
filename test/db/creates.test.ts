import { DbNull } from "@prisma/client/runtime/client";
import { route } from "to-param";
import { attributes, downcase, join, split } from "to-param/attributes";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { adapterFor } from "../support/databases.ts";
import { BOARD_RULES, boardsOf, HISTORY, leavingBoards, seedBoards } from "./support/boards.ts";
import { inNewDatabase } from "./support/own-schema.ts";
import { inAction } from "./support/requests.ts";
import { stacks, POLICY } from "./support/stacks.ts";
import { onEachDatabase, range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

/** "ok", or why a write was refused, for which fields and at which row. */
const verdictOf = (writing) =>
  writing.then(
    () => "ok",
    ({ name, reason, fields, index, message }) =>
      name === "WriteError"
        ? [reason, ...fields.toSorted(), ...(index === undefined ? [] : [`@${index}`])].join(" ")
        : message,
  );

const board = (id, more) => ({ id, orgId: 1, slug: `b${id}`, uid: `u${id}`, ...more });

onEachDatabase(
  ({ db, plain, byKey, connect, ids, sentBy, isMongo }) => {
    const { find, boards, boardRoute } = boardsOf(db, ids);
    const cards = resource(ids.Card, find.card());
    const refusalOf = leavingBoards(plain, verdictOf);
    beforeEach(() => seedBoards(plain));

    const BAD = [
      ["an org that may only be read", { orgId: 3 }, "invalid orgId"],
      ["a hidden org", { orgId: 4 }, "invalid orgId"],
      ["a slug that is taken in a hidden org", { orgId: 4, slug: "b4" }, "invalid orgId"],
      ["a missing org", { orgId: 9 }, "invalid orgId"],
      ["a hidden label", { labelId: 4 }, "invalid labelId"],
      ["a missing label", { labelId: 9 }, "invalid labelId"],
      ["a value outside the rule", { hidden: true }, "invalid hidden"],
      ["a taken key", { uid: "u4" }, "taken uid"],
      ["a missing column", { uid: undefined }, "invalid uid"],
      ["a missing parent", { orgId: undefined }, "invalid orgId"],
      ["a null", { title: null }, "invalid title"],
      ["a mistyped value", { title: 5 }, "invalid title"],
      ["a mistyped foreign key", { orgId: "1" }, "invalid orgId"],
      ["an operator", { version: { increment: 1 } }, "invalid version"],
      ["a NUL", { title: "a\0" }, "invalid title"],
    ];

    describe.each(["create", "upsert"])("%s of a new row", (member) => {
      test("gives it as load does, and refreshes its page", async () => {
        const { boards } = boardsOf(db, ids, { finder: { select: { title: true, cards: true } } });
        const { result, refreshed } = await inAction(() =>
          boards[member](board(5, { title: "A", labelId: 3 })),
        );
        expect(result).toEqual(await boards.load({ org: "org1", board: "b5" }));
        expect([boardRoute.path(result), refreshed]).toEqual([
          "/org1/b5",
          expect.arrayContaining(["/org1/b5", ids.Board.by.orgId_slug.cacheTag(result)]),
        ]);
        expect(await boards.update(result, { title: "B" })).toMatchObject({ title: "B" });
      });

      test.each(BAD)("refuses %s, alone or among others", async (_, data, verdict) => {
        expect(await refusalOf(() => boards[member](board(5, data)))).toBe(verdict);
        const rows = [board(7), board(5, data), board(6)];
        expect(await refusalOf(() => boards[`${member}Many`](rows))).toBe(verdict.concat(" @1"));
      });

      test("takes foreign keys from rows, which the data may not contradict", async () => {
        const { boards } = boardsOf(db, ids, { finder: { select: { title: true } } });
        const under = { board: await boards.find("1_b1", { intent: "write" }) };
        expect(await cards[member]({ id: 1 }, { under })).toMatchObject({ boardId: 1 });
        expect(await verdictOf(cards[member]({ id: 2, boardId: 2 }, { under }))).toBe(
          "invalid boardId",
        );
        const label = await resource(ids.Label, find.label()).find("1");
        for (const [under, message] of [
          [{ board: label }, "got a row of Label"],
          [{ board: { slug: "b1" } }, "needs board.id"],
          [{ board: undefined }, 'has undefined for "board"'],
          [{ org: label }, "It takes: board"],
        ])
          await expect(cards[member]({ id: 2 }, { under })).rejects.toThrow(message);
      });

      test("is filled by a scope, and held to it and to the finder's where, under any key", async () => {
        const scoped = (values) =>
          resource(route("/[slug]", ids.Board.by.orgId_slug, { scope: ["orgId"] }), {
            ...find.board({ where: { title: { startsWith: "A" } } }),
            scope: () => values,
          }).by(ids.Board.by.uid);
        const own = scoped({ orgId: 2 });
        const data = board(5, { orgId: undefined, title: "Ab" });
        expect(await refusalOf(() => own[member]({ ...data, orgId: 1 }))).toBe("invalid orgId");
        expect(await refusalOf(() => own[member]({ ...data, title: "b" }))).toBe("invalid title");
        expect(await refusalOf(() => scoped(null)[member](data))).toBe("not-found");
        expect(await own[member](data)).toMatchObject({ orgId: 2 });
        expect(await own.canEach("update", [board(1), { id: 5 }])).toEqual([false, true]);
      });

      test("gets attribute rules, and each default once", async () => {
        let made = 0;
        const Board = attributes({
          normalize: { slug: [downcase] },
          defaults: { note: () => `note ${++made}` },
        });
        const { boards } = boardsOf(connect().$extends(byKey({ attributes: { Board } })), ids);
        expect(await boards[member](board(5, { slug: "NEW" }))).toMatchObject({
          slug: "new",
          note: `note ${made}`,
        });
        const { note } = await plain.board.findUnique({ where: { id: 5 } });
        expect(await boards.upsert(board(5, { slug: "New", title: "B" }))).toMatchObject({ note });
      });

      test("inherits no former key of an earlier row with its id", async () => {
        const { boards } = boardsOf(db, ids, { settings: HISTORY });
        for (const [way, data] of [
          [member, board(1, { slug: "new" })],
          [`${member}Many`, [board(1, { slug: "new" }), board(5)]],
        ]) {
          await boards.update({ id: 1 }, { slug: "old" });
          await boards.update({ id: 1 }, { slug: "new" });
          await plain.board.delete({ where: { id: 1 } });
          await boards[way](data);
          expect(await outcomeOf(boards.load({ org: "org1", board: "old" }))).toBe(404);
        }
      });

      test("joins the app's transaction", async () => {
        const undo = new Error("Roll back.");
        const work = db.$transaction(async (tx) => {
          await boards[member](board(5), { tx });
          await cards[`${member}Many`](
            range(2, (id) => ({ id, boardId: 5 })),
            { tx },
          );
          expect(await tx.card.count()).toBe(2);
          throw undo;
        });
        await expect(work).rejects.toBe(undo);
        expect(await plain.board.count()).toBe(4);
      });
    });

    test("a row is never its own permission, nor another's of the same call", async () => {
      const members = resource(ids.Member, find.member());
      const intruder = { orgId: 4, userId: 1, role: "writer" };
      expect(await verdictOf(members.create(intruder))).toBe("invalid orgId");
      expect(await verdictOf(members.upsertMany([intruder, { orgId: 4, userId: 2 }]))).toBe(
        "invalid orgId @0",
      );
      expect(await verdictOf(resource(ids.Org, find.org()).create({ id: 5, slug: "a" }))).toBe(
        "invalid",
      );
    });

    test.runIf(ids.Invite)(
      "an upsert makes no row that its partial key does not cover",
      async () => {
        const invites = resource(
          ids.Invite.by.email_orgId,
          finders(db, { invite: () => ({}) }).invite(),
        );
        const gone = { id: 1, email: "a", orgId: 1, deletedAt: new Date(0) };
        expect(await verdictOf(invites.upsert(gone))).toBe("invalid deletedAt");
        await invites.create(gone);
        expect(await invites.upsertMany([{ id: 2, email: "a", orgId: 1 }])).toEqual({ count: 1 });
      },
    );

    test("a foreign key to a model with no rule can't be set", async () => {
      const { label: _, ...rules } = BOARD_RULES;
      const { boards } = boardsOf(db, ids, { rules });
      await expect(boards.create(board(5, { labelId: 1 }))).rejects.toThrow("Label has no rule");
      const named = boardsOf(db, ids, { rules: { ...rules, label: { public: ["id"] } } }).boards;
      await expect(named.create(board(5, { labelId: 1 }))).rejects.toThrow("Add a `where` to it");
      expect(await verdictOf(boards.create(board(5)))).toBe("ok");
    });

    test("mayLeave needs a stated rule, and gives only the key", async () => {
      const mayLeave = true;
      await expect(boards.create(board(5), { mayLeave })).rejects.toThrow("needs a `create`");
      const card = { where: () => null, create: () => ({ hidden: false }) };
      const inbox = resource(ids.Card, finders(db, { ...BOARD_RULES, card }).card());
      const send = (data, options) => inbox.create({ id: 1, boardId: 3, ...data }, options);
      expect(await verdictOf(send({}))).toBe("invalid");
      expect(await verdictOf(send({ hidden: true }, { mayLeave }))).toBe("invalid hidden");
      expect(await verdictOf(send({ boardId: 4 }, { mayLeave }))).toBe("invalid boardId");
      expect(await send({ text: "Hello" }, { mayLeave })).toEqual({ id: 1 });
    });

    describe("an upsert of a stored row", () => {
      test.each([
        ["one that may only be read", board(3, { orgId: 3, title: "x" }), "not-found"],
        ["a hidden one in a hidden org", board(4, { orgId: 4, title: "x" }), "invalid orgId"],
        ["a hidden one, moved to an own org", board(4, { title: "x" }), "taken uid"],
        ["a move to a hidden org", board(1, { orgId: 4 }), "invalid orgId"],
        ["a hidden label", board(1, { labelId: 4 }), "invalid labelId"],
        ["a value outside the rule", board(1, { hidden: true }), "invalid hidden"],
        ["a taken key", board(1, { orgId: 2, slug: "b2" }), "taken orgId slug"],
      ])("refuses %s", async (_, given, verdict) => {
        const byUid = boards.by(ids.Board.by.uid);
        const data = given.id === 4 ? { ...given, id: 9 } : given;
        expect(await refusalOf(() => byUid.upsert(data))).toBe(verdict);
        const rows = [board(2, { orgId: 2, title: "x" }), data, board(6)];
        expect(await refusalOf(() => byUid.upsertMany(rows))).toBe(`${verdict} @1`);
      });

      test("leaves the columns that it does not state, and stores a former key", async () => {
        const { boards } = boardsOf(db, ids, { settings: HISTORY });
        const byUid = boards.by(ids.Board.by.uid);
        await byUid.upsert(board(1, { slug: "second", title: "A" }));
        expect(await byUid.upsertMany([board(1, { slug: "third" }), board(5)])).toEqual({
          count: 2,
        });
        for (const former of ["b1", "second"])
          expect(await outcomeOf(boards.load({ org: "org1", board: former }))).toBe(
            "307 /org1/third",
          );
        expect(await boards.find("1_third")).toMatchObject({ title: "A" });
      });
    });

    test("a bulk call refuses a repeated key, and too many rows at once", async () => {
      const twice = [board(5), board(6), board(7, { slug: "b5" })];
      expect(await refusalOf(() => boards.createMany(twice))).toBe("taken orgId slug @2");
      expect(await refusalOf(() => boards.upsertMany(twice))).toBe("invalid orgId slug @2");
      const sent = await sentBy(async () => {
        for (const member of ["createMany", "upsertMany"]) {
          await expect(boards[member](range(10_001, board))).rejects.toThrow("at most 10,000");
          expect(await boards[member]([])).toEqual({ count: 0 });
        }
      });
      expect(sent).toEqual([]);
    });

    test.skipIf(isMongo)(
      "a grid takes few statements, and none for a cell that stays",
      async () => {
        const grid = (text) => range(300, (id) => ({ id, boardId: 1 + (id % 2), text: text(id) }));
        async function save(member, text) {
          let result;
          const sent = await sentBy(async () => (result = await cards[member](grid(text))));
          return [result.count, sent.length];
        }
        const atMost = (most) => expect.toSatisfy((count) => count <= most);
        expect(await save("createMany", String)).toEqual([300, atMost(10)]);
        expect(await save("upsertMany", String)).toEqual([0, atMost(2)]);
        expect(await save("upsertMany", (id) => `new ${id}`)).toEqual([300, atMost(310)]);
        expect(await plain.card.count({ where: { text: "new 299", id: 299 } })).toBe(1);
        await plain.card.deleteMany();
        expect(await save("upsertMany", String)).toEqual([300, atMost(10)]);
      },
    );
  },
  { also: ["MongoDB"] },
);

onEachDatabase((database) => {
  const { plain, db, ids, provider } = database;
  const item = (code, more) => ({ code, n: 1n, tenant: 1, ...more });
  const refused = expect.stringContaining("Nothing was written");
  const usable = stacks(database).filter(({ readsReplica }) => !readsReplica);

  test.each(usable)("one row is created and upserted under $name", async ({ extend, splits }) => {
    if (provider === "postgresql") for (const sql of POLICY) await plain.$executeRawUnsafe(sql);
    const client = extend(db, database);
    const items = resource(ids.Item, finders(client, { item: () => ({ tenant: 1 }) }).item());
    await items.upsert(item("ab"));
    expect(await items.upsert(item("ab", { value: 1 }))).toMatchObject({ value: 1 });
    // With one connection, the extension's own transaction would wait for this one.
    if (splits?.includes("create") && ["SQLite", "PGlite"].includes(database.name)) return;
    const verdict = await verdictOf(client.$transaction((tx) => items.create(item("ac"), { tx })));
    expect([verdict, await plain.item.count()]).toEqual(
      splits?.includes("create") ? [refused, 1] : ["ok", 2],
    );
  });

  // The others add a `where` to `createMany`, which Prisma refuses whoever calls it.
  describe.each(usable.filter(({ name }) => !/tenant|query extension/.test(name)))(
    "under $name",
    ({ extend, splits }) => {
      test("a create is one statement, and an upsert of several rows is whole or refused", async () => {
        if (provider === "postgresql") for (const sql of POLICY) await plain.$executeRawUnsafe(sql);
        const rules = { item: () => ({ tenant: 1, value: { lt: 5 } }) };
        const items = resource(ids.Item, finders(extend(db, database), rules).item());
        await items.create(item("ab"));
        expect(await items.createMany([item("ac"), item("ad")])).toEqual({ count: 2 });
        expect(await items.upsert(item("ab", { value: 1 }))).toMatchObject({ value: 1 });
        expect(await verdictOf(items.create(item("ae", { value: 5 })))).toBe("invalid value");

        const verdict = await verdictOf(items.upsertMany([item("ab", { value: 2 }), item("ae")]));
        expect([verdict, await plain.item.count()]).toEqual(splits ? [refused, 3] : ["ok", 4]);
      });
    },
  );
});

const GENERATED = `
model Ticket {
  id    Int      @id @default(autoincrement())
  title String
  at    DateTime @default(now())
}`;

inNewDatabase(["SQLite", "PostgreSQL", "MariaDB"], "generated-keys", GENERATED, (app) => {
  const ticketsUnder = (rule) =>
    resource(app.ids.Ticket, finders(app.db, { ticket: rule }).ticket());

  test("rows whose key and time the database makes are judged once they are written", async () => {
    const tickets = ticketsUnder(() => ({ at: { gt: new Date(0) }, title: { contains: "ok" } }));
    const rows = ["ok", "ok too", "bad"].map((title) => ({ title }));
    expect(await verdictOf(tickets.createMany(rows))).toMatch(/^invalid .*title @2$/);
    expect(await app.db.ticket.count()).toBe(0);
    expect(await tickets.createMany(rows.slice(0, 2))).toEqual({ count: 2 });
    expect(await ticketsUnder(() => ({})).createMany(rows)).toEqual({ count: 3 });
    expect(await verdictOf(tickets.upsert({ title: "ok" }))).toBe("invalid id");
    expect(await app.db.ticket.count()).toBe(5);
  });
});

const KINDS = (provider) => `
model Sheet {
  id     BigInt    @id
  tenant String
  slug   String
  stem   String    @default("")
  type   String    @default("")
  name   String    @default("")
  price  Decimal?
  due    DateTime?
  meta   Json?
  ${provider === "sqlite" ? "" : "day DateTime? @db.Date"}
  ${provider === "postgresql" ? "tags String[]" : ""}
  at     DateTime  @updatedAt
  @@unique([tenant, slug])
}`;

inNewDatabase(["SQLite", "PostgreSQL", "MariaDB"], "new-values", KINDS, (app, { provider }) => {
  const sheetsUnder = (rule, db = app.db) =>
    resource(app.ids.Sheet.by.tenant_slug, finders(db, { sheet: () => rule }).sheet());
  const sheet = (id, more) => ({ id, tenant: "müller", slug: `s${id}`, ...more });
  beforeEach(() => app.db.sheet.deleteMany());

  test.each([{ tenant: "müller" }, { tenant: { startsWith: "mü" }, name: { contains: "" } }])(
    "a key in another tenant is refused alike, taken or free, under %j",
    async (rule) => {
      const sheets = sheetsUnder(rule);
      await app.db.sheet.createMany({ data: [sheet(1), sheet(2, { tenant: "öther" })] });
      async function verdictsFor(slug) {
        const [outside, probe] = ["a", slug].map((one, at) =>
          sheet(3 + at, { tenant: "öther", slug: one }),
        );
        return [
          await verdictOf(sheets.create(probe)),
          await verdictOf(sheets.upsert(probe)),
          await verdictOf(sheets.createMany([outside, probe])),
          await verdictOf(sheets.update({ id: 1n }, { tenant: "öther", slug })),
        ];
      }
      const free = await verdictsFor("s9");
      expect(free).toEqual(range(4, () => expect.stringMatching(/^invalid .*tenant/)));
      expect(await verdictsFor("s2")).toEqual(free);
      expect(await verdictOf(sheets.create(sheet(3, { slug: "s1" })))).toBe("taken slug tenant");
      expect(await app.db.sheet.count()).toBe(2);
    },
  );

  test("values in any form that Prisma takes are written once, and are not blamed", async () => {
    const sheets = sheetsUnder({ at: { gt: new Date(0) } });
    const row = sheet(1, {
      price: 2.5,
      due: "2024-01-01T10:00:00+02:00",
      meta: { b: 1, a: [2] },
      ...(provider !== "sqlite" && { day: "2024-01-01" }),
    });
    const { at, due } = await sheets.upsert(row);
    expect(due).toEqual(new Date("2024-01-01T08:00:00Z"));
    expect(await sheets.upsertMany([row])).toEqual({ count: 0 });
    expect(await sheets.upsert(row)).toMatchObject({ at });
    const rows = [
      { ...row, id: 2, slug: "b" },
      { id: 3, tenant: "a" },
    ];
    expect(await verdictOf(sheets.createMany(rows))).toBe("invalid slug @1");
    const twice = [sheet(4, { slug: "z" }), sheet(4, { slug: "y" })];
    expect(await verdictOf(sheets.upsertMany(twice))).toBe("taken id @1");
  });

  test("a null in Json is not taken for an empty object", async () => {
    const sheets = sheetsUnder({});
    await sheets.create(sheet(1, { meta: {} }));
    expect(await sheets.upsert(sheet(1, { meta: DbNull }))).toMatchObject({ meta: null });
  });

  test.runIf(provider === "postgresql").each([[[1]], ["a"], [["\0"]]])(
    "a list of %j is refused by name",
    async (tags) => {
      const rows = [sheet(1), sheet(2, { tags })];
      expect(await verdictOf(sheetsUnder({}).createMany(rows))).toBe("invalid tags @1");
    },
  );

  test("virtual and derived attributes work for new rows and stored ones", async () => {
    const Sheet = attributes({
      virtual: { file: split(["stem", "type"], { separator: "." }) },
      defaults: { type: "png" },
      derived: { name: join(["stem", "type"], { separator: "-" }) },
    });
    const client = new app.PrismaClient({ adapter: adapterFor(app.database) });
    const sheets = sheetsUnder({}, client.$extends(app.byKey({ attributes: { Sheet } })));
    expect(await sheets.upsert(sheet(1, { stem: "a" }))).toMatchObject({ name: "a-png" });
    expect(await sheets.upsert(sheet(1, { file: "b.gif" }))).toMatchObject({ name: "b-gif" });
    expect(await verdictOf(sheets.upsertMany([sheet(1, { stem: "c" })]))).toBe("invalid type @0");
    await client.$disconnect();
  });
});
