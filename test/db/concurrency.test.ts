import { PrismaPg } from "@prisma/adapter-pg";
import { describe, expect, test } from "vitest";
import { generateInto } from "../support/prisma-cli.ts";
import { folderFor } from "./support/generate.ts";
import { rowLevelSecurity } from "./support/stacks.ts";
import { generated, insert, onEachDatabase, range } from "./support/suite.ts";

const increment = { value: { increment: 1 } };

onEachDatabase((database) => {
  const { db, plain, byKey, connect, name, provider, url, sentBy } = database;

  describe("eight upserts of one new key all succeed, and leave one row", () => {
    const create = { stock: 1 };
    const update = { stock: { increment: 1 } };

    test.each([
      ["a plain update", { create, update }, 8],
      ["an empty update", { create, update: {} }, 1],
      ["a repeated key field", { create, update: { sku: "NEW" } }, 1],
      ["include", { create, update, include: { store: true } }, 8],
      ["where", { create, update, where: { stock: { gt: 0 } } }, 8],
    ])("with %s", async (_, args, stock) => {
      await Promise.all(range(8, () => db.product.upsertByKey([7, "NEW"], args)));
      expect(await plain.product.findMany()).toMatchObject([{ sku: "NEW", stock }]);
    });

    test.each([
      ["a null part", ["x", null], {}],
      ["a key that Prisma can't select by", ["a"], { by: "named" }],
    ])("with %s", async (_, key, args) => {
      const upsert = (id) =>
        db.slot.upsertByKey(key, {
          ...args,
          create: { id, owner: "x", value: 1 },
          update: increment,
        });
      await Promise.all(range(8, upsert));
      expect(await plain.slot.findMany()).toMatchObject([{ value: 8 }]);
    });

    test.skipIf(name === "SQLite")("with where, under row-level security", async () => {
      const { item } = rowLevelSecurity(plain, {}).$extends(byKey());
      const args = { where: { tenant: 1 }, create: { tenant: 1, value: 1 }, update: increment };
      await Promise.all(range(8, () => item.upsertByKey(["x", 1n], args)));
      expect(await plain.item.findMany()).toMatchObject([{ value: 8 }]);
    });
  });

  test("an upsert whose other unique key is taken still fails", async () => {
    await plain.product.create({ data: { storeId: 7, sku: "A", barcode: "1" } });
    const upsert = db.product.upsertByKey([7, "B"], { create: { barcode: "1" }, update: {} });
    await expect(upsert).rejects.toMatchObject({ code: "P2002" });
  });

  const pairs = range(200, (b) => ({ a: `k${b}`, b }));

  test("200 scattered keys are written by one statement, with no read", async () => {
    await insert(plain.pair, pairs);
    const sent = await sentBy(async () => {
      expect(await db.pair.updateManyByKey(pairs, { data: increment })).toEqual({ count: 200 });
      expect(await db.$transaction([db.pair.deleteManyByKey(pairs)])).toEqual([{ count: 200 }]);
    });
    const verbs = sent.map(({ query }) => query.split(" ")[0]);
    expect(verbs.filter((verb) => !/BEGIN|COMMIT/.test(verb))).toEqual(["UPDATE", "DELETE"]);
  });

  test.each([
    ["one statement", undefined],
    ["several statements", 100],
  ])("two updates in opposite orders both succeed, in %s", async (_, maxParameters) => {
    await insert(plain.pair, pairs);
    const { pair } = plain.$extends(byKey({ maxParameters }));
    for (let round = 0; round < 5; round++) {
      await Promise.all(
        [pairs, pairs.toReversed()].map((keys) => pair.updateManyByKey(keys, { data: increment })),
      );
    }
    expect(await plain.pair.count({ where: { value: 10 } })).toBe(200);
  });

  test.runIf(name === "PostgreSQL")("a write waits for a busy pool of one", async () => {
    await insert(plain.pair, pairs);
    const client = connect({ adapter: new PrismaPg({ connectionString: url, max: 1 }) });
    const { pair } = client.$extends(byKey({ maxParameters: 300 }));
    const [, ...counts] = await Promise.all([
      client.$executeRaw`SELECT pg_sleep(2.5)`,
      pair.deleteManyByKey(pairs.slice(0, 51)),
      pair.deleteManyByKey(pairs.slice(51)),
    ]);
    expect(counts).toEqual([{ count: 51 }, { count: 149 }]);
    await client.$disconnect();
  });

  describe("beside another extension", () => {
    const extended = ($allOperations) => db.$extends({ query: { pair: { $allOperations } } });
    const near = range(600, (b) => ({ a: "k", b }));

    test.each([500, 2000])("that itself reads, %i keys are written", async (count) => {
      const keys = range(count, (b) => ({ a: `k${b}`, b }));
      await insert(plain.pair, keys);
      const { pair } = extended(({ args, query }) => plain.store.count().then(() => query(args)));
      expect(await pair.updateManyByKey(keys, { data: increment })).toEqual({ count });
      const upsert = { where: { value: 0 }, create: {}, update: {} };
      expect(await pair.upsertByKey(["new", 1], upsert)).toMatchObject({ a: "new" });
      expect(await pair.deleteManyByKey(keys)).toEqual({ count });
    });

    test("600 keys fit in a batch, and so does a long where", async () => {
      await insert(plain.pair, [...near, { a: "other", b: 1 }]);
      const client = extended(({ args, query }) => query(args));
      const where = { value: { in: range(600, Number) } };
      const results = await client.$transaction([
        client.pair.updateManyByKey(near, { data: increment }),
        client.pair.updateByKey(near[0], { where, data: increment }),
        client.pair.deleteManyByKey(near),
      ]);
      expect(results).toMatchObject([{ count: 600 }, { value: 2 }, { count: 600 }]);
      expect(await plain.pair.findMany()).toEqual([{ a: "other", b: 1, value: 0 }]);
    });

    test("that logs its arguments and replaces their AND, no other row is written", async () => {
      await insert(plain.pair, [...near, { a: "other", b: 1 }]);
      const { pair } = extended(({ args, query }) =>
        query({
          ...JSON.parse(JSON.stringify(args)),
          where: { ...args.where, AND: [{ value: 0 }] },
        }),
      );
      expect(await pair.deleteManyByKey(near)).toEqual({ count: 600 });
    });
  });

  // MariaDB checks a foreign key at each row, so there one plain statement fails too.
  test.skipIf(provider === "mysql")("a parent is deleted with its children", async () => {
    const topics = range(52, (id) => ({ id, slug: `s${id}`, parentId: Math.max(id - 1, 0) }));
    await plain.topic.createMany({ data: topics });
    expect(await db.topic.deleteManyByKey(topics, { by: "parentId_slug" })).toEqual({ count: 52 });
  });
});

onEachDatabase(
  ({ plain, url }) => {
    test('with relationMode = "prisma", concurrent adds to a list lose nothing', async () => {
      const models = `model Item {\n code String\n n BigInt\n tenant Int\n tags String[]\n parts Part[]\n @@id([code, n])\n}
model Part {\n id Int @id\n code String\n n BigInt\n item Item @relation(fields: [code, n], references: [code, n])\n @@index([code, n])\n}`;
      await generateInto(folderFor("emulated"), "postgresql", models, {
        datasource: 'relationMode = "prisma"',
      });
      const { PrismaClient, byKey } = await generated("emulated");
      const client = new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) });
      const key = { code: "x", n: 1n };
      await plain.item.create({ data: { ...key, tenant: 1 } });

      const { item } = client.$extends(byKey());
      await Promise.all(range(30, (at) => item.addToList(key, "tags", `t${at}`)));
      const secured = rowLevelSecurity(client, {}).$extends(byKey());
      await expect(secured.item.addToList(key, "tags", "x")).rejects.toThrow("relationMode");
      expect((await plain.item.findFirst()).tags).toHaveLength(30);
      await client.$disconnect();
    });

    test("under row-level security, concurrent adds to a list lose nothing", async () => {
      const { byKey } = await generated("postgresql");
      const { item } = rowLevelSecurity(plain, {}).$extends(byKey());
      await plain.item.create({ data: { code: "x", n: 1n, tenant: 1 } });
      await Promise.all(range(20, (at) => item.addToList(["x", 1n], "tags", `t${at}`)));
      expect((await plain.item.findFirst()).tags).toHaveLength(20);
    });
  },
  { only: ({ name }) => name === "PostgreSQL" },
);
