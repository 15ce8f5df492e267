import { skip } from "@prisma/client/runtime/client";
import { identity, part } from "to-param";
import { AmbiguousKeyError, grouping, InvalidCursorError } from "to-param/prisma";
import { expect, test } from "vitest";
import { onEachDatabase, range } from "./support/suite.ts";

const increment = { value: { increment: 1 } };
const notFound = { code: "P2025" };

onEachDatabase(({ db, plain, byKey }) => {
  test("a null part finds a row of a view", async () => {
    await plain.slot.createMany({ data: range(3, (id) => ({ id, owner: id ? "two" : "one" })) });
    const by = "owner_label";
    expect(await db.slotView.findByKey(["one", null], { by })).toMatchObject({ id: 0 });
    await expect(db.slotView.findByKey(["two", null], { by })).rejects.toThrow(AmbiguousKeyError);
  });

  test.each([
    { where: { AND: skip, OR: skip, NOT: skip } },
    { where: skip, select: skip, by: skip },
  ])("Prisma.skip leaves out an argument or a list of conditions (%#)", async (args) => {
    for (const { store } of [db, db.$extends({})]) {
      expect(await store.findByKey([7], args)).toEqual({ id: 7, name: "" });
      expect(await store.updateByKey([8], { ...args, data: { name: "x" } })).toMatchObject({
        id: 8,
      });
      expect(await store.findManyByKey([[7]], args)).toEqual([{ id: 7, name: "" }]);
    }
  });

  test("a key field may be named constructor", async () => {
    const key = { constructor: "a", n: 1 };
    for (const { oddity } of [db, plain.$extends(byKey({ tag: true }))]) {
      await oddity.upsertByKey(key, { create: {}, update: {} });
      await oddity.updateByKey(key, { data: increment });
      await oddity.updateManyByKey([key], { data: increment });
      expect(await oddity.findManyByKey([key], { select: { value: true } })).toEqual([
        { value: 2 },
      ]);
      expect((await oddity.pageByKey()).rows).toMatchObject([key]);
      expect(await oddity.deleteByKey(key)).toMatchObject(key);
    }
  });

  test("keys that a query extension retypes are never taken for each other", async () => {
    const keys = range(3, (at) => ({ code: "x", n: BigInt(at) }));
    await plain.item.createMany({ data: keys.map((key, value) => ({ ...key, value, tenant: 1 })) });
    const findMany = async ({ args, query }) =>
      (await query(args)).map((row) => ({ ...row, n: String(row.n) }));
    const { item } = db.$extends({ query: { item: { findMany } } });
    expect((await item.findManyByKey(keys)).map((row) => row.value)).toEqual([0, 1, 2]);
    await expect(item.pageByKey({ take: 1 })).rejects.toThrow('Item: "n" was read as "0"');
  });

  test("a float that Prisma would round is refused, and not called missing", async () => {
    const key = ["OPEN", 1.2345678901234567e19, new Date(0)];
    await expect(db.mixD.findByKey(key)).rejects.toThrow("rounds a float this large");
  });

  test("bigints that are one double are different keys", async () => {
    const keys = range(6, (at) => ({ code: "x", n: 2n ** 60n + BigInt(at) }));
    await plain.item.createMany({ data: keys.map((key) => ({ ...key, tenant: 1 })) });
    expect(await db.item.deleteManyByKey(keys.slice(2))).toEqual({ count: 4 });
  });
});

onEachDatabase(
  ({ db, plain, ids }) => {
    test("a Decimal's sum and average have every digit, in the database and in memory", async () => {
      const data = ["12345678901234567890.12", "0.01"].map((amount, id) => ({
        id,
        amount,
        status: "OPEN",
        at: new Date(0),
      }));
      await plain.event.createMany({ data });
      const Tenant = identity("Tenant", { tenant: part.int() });
      const tenants = grouping(
        ids.Event,
        Tenant,
        { tenant: "tenant" },
        { sum: ["amount"], avg: ["amount"] },
      );
      for (const { sum, avg } of [
        await tenants.find(db, [1]),
        tenants.from(await plain.event.findMany())[0],
      ]) {
        expect(sum.amount.toFixed()).toBe("12345678901234567890.13");
        expect(avg.amount.toFixed()).toBe("6172839450617283945.065");
      }
    });

    test("a value that the column would round names no row", async () => {
      await plain.ledger.create({ data: { price: "1.23", at: new Date(1000) } });
      expect(await db.ledger.findManyByKey([["1.23"], ["1.234"]])).toMatchObject([{}, null]);
      expect(await db.ledger.findByKey(["1.234"])).toBeNull();
      const upsert = db.ledger.upsertByKey([new Date(2400)], {
        by: "at",
        create: { price: 2 },
        update: {},
      });
      await expect(upsert).rejects.toThrow("no row can have this key");
    });

    test.each([
      ["prices", "1.234", `"prices" can't hold "1.234"`],
      ["ratios", 0.123456789, `"ratios" does not store 0.123456789 as it was given`],
    ])("a list of %s refuses a value that it would round", async (field, value, message) => {
      await plain.post.create({ data: { id: 1 } });
      await expect(db.post.addToList([1], field, value)).rejects.toThrow(message);
      expect((await plain.post.findFirst())[field]).toEqual([]);
    });

    test("a list that holds microseconds can be changed, and adding keeps them", async () => {
      await plain.post.create({ data: { id: 1 } });
      await plain.$executeRaw`UPDATE "Post" SET times = '{2024-01-01 00:00:00.123456}'`;
      const [first, second] = [new Date("2024-01-01T00:00:00.123Z"), new Date(0)];
      expect(await db.post.addToList([1], "times", second)).toEqual([first, second]);
      expect(await plain.$queryRaw`SELECT times[1]::text AS at FROM "Post"`).toEqual([
        { at: "2024-01-01 00:00:00.123456" },
      ]);
      expect(await db.post.removeFromList([1], "times", first)).toEqual([second]);
    });

    test.each([
      "{2024-01-01 00:00:00.123456,1970-01-01}",
      "{2024-01-01 00:00:00.123,2024-01-01 00:00:00.123456,1970-01-01}",
    ])("a removal that would cut the others in %s writes nothing", async (times) => {
      await plain.post.create({ data: { id: 1, updatedAt: new Date(0) } });
      await plain.$executeRawUnsafe(`UPDATE "Post" SET times = '${times}'`);
      const stored = () => plain.$queryRaw`SELECT times::text, "updatedAt" FROM "Post"`;
      const before = await stored();
      await expect(db.post.removeFromList([1], "times", new Date(0))).rejects.toThrow(
        `Post: "times" holds a value that Prisma can't send back`,
      );
      expect(await stored()).toEqual(before);
    });

    test("a removal keeps times that are stored as they are read", async () => {
      const times = [1, 2, 2, 3].map((time) => new Date(time));
      await plain.post.create({ data: { id: 1, times } });
      expect(await db.post.removeFromList([1], "times", times[0])).toEqual(times.slice(1));
      expect(await db.post.removeFromList([1], "times", times[1])).toEqual([times[3]]);
    });
  },
  { only: ({ provider }) => provider === "postgresql" },
);

onEachDatabase(
  ({ db, plain, ids }) => {
    test("decimals that are one double are different keys", async () => {
      const keys = range(6, (at) => ({ exact: `1.00000000000000000${at + 1}` }));
      await plain.tally.createMany({ data: keys });
      const found = await db.tally.findManyByKey(keys.slice(0, 4));
      expect(found.map((row) => ({ exact: row.exact.toFixed() }))).toEqual(keys.slice(0, 4));
      expect(await db.tally.deleteManyByKey(keys.slice(0, 4))).toEqual({ count: 4 });
      expect(await plain.tally.count()).toBe(2);
    });

    test("the greatest unsigned bigint is a key", async () => {
      const bigs = range(3, (at) => 2n ** 64n - 1n - BigInt(at));
      for (const [at, big] of bigs.entries()) {
        await plain.$executeRawUnsafe(`INSERT INTO Tally (exact, big) VALUES (${at}, ${big})`);
      }
      const by = "big";
      const row = await db.tally.findByParam("18446744073709551615", { by });
      expect(ids.Tally.by.big.toParam(row)).toBe("18446744073709551615");
      expect(await db.tally.deleteManyByKey([[bigs[0]], [bigs[1]]], { by })).toEqual({ count: 2 });
    });

    test("the year 24 is not 2024", async () => {
      await plain.tally.create({ data: { exact: 1, year: 2024 } });
      const found = await db.tally.findManyByKey([[24], [2024]], { by: "year" });
      expect(found).toMatchObject([null, { year: 2024 }]);
      expect(await db.tally.findByParam("24", { by: "year" })).toBeNull();
    });

    test.each(["latin", "mb3"])("text that the column %s can't hold is not found", async (by) => {
      await plain.legacy.createMany({
        data: ["é", "?"].map((text) => ({ latin: text, mb3: text })),
      });
      const [emoji, held] = [["😀"], ["é"]];
      expect(await db.legacy.findByParam("~F0~9F~98~80", { by })).toBeNull();
      await expect(db.legacy.findByKeyOrThrow(emoji, { by })).rejects.toMatchObject(notFound);
      await expect(db.legacy.deleteByKey(emoji, { by })).rejects.toMatchObject(notFound);
      const keys = [emoji, held, ["😎"], ["x"]];
      expect(await db.legacy.findManyByKey(keys, { by })).toMatchObject([
        null,
        { latin: "é" },
        null,
        null,
      ]);
      expect(await db.legacy.updateManyByKey(keys, { by, data: increment })).toEqual({ count: 1 });
      await expect(db.legacy.pageByKey({ by, after: "~F0~9F~98~80" })).rejects.toThrow(
        InvalidCursorError,
      );

      const groups = grouping(ids.Legacy, identity("Group", { text: part.string() }), { text: by });
      expect(await groups.findMany(db, [emoji, held])).toMatchObject([null, { count: 1 }]);
    });
  },
  { only: ({ provider }) => provider === "mysql" },
);
