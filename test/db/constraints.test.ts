import { beforeEach, expect, test } from "vitest";
import { onEachDatabase, range } from "./support/suite.ts";

onEachDatabase(({ db: unconstrained, plain, byKey, provider, sentBy }) => {
  const db = plain.$extends(byKey({ constraints: { Sharded: ["storeId", "categoryId"] } }));
  const rows = range(40, (id) => ({ id, storeId: id % 8, categoryId: 1, value: 0 }));
  const row = rows[5];
  const data = { value: 1 };
  const calls = {
    findByKey: (key) => db.sharded.findByKeyOrThrow(key),
    findManyByKey: (key) => db.sharded.findManyByKeyOrThrow([key]),
    updateByKey: (key) => db.sharded.updateByKey(key, { data }),
    deleteByKey: (key) => db.sharded.deleteByKey(key),
  };
  beforeEach(() => plain.sharded.createMany({ data: rows }));

  test.each(Object.keys(calls))("%s filters on the columns, and needs them", async (name) => {
    await expect(calls[name]({ ...row, categoryId: 2 })).rejects.toMatchObject({ code: "P2025" });
    await expect(calls[name]({ id: 5, storeId: 5 })).rejects.toThrow('"categoryId" is missing');
    await expect(calls[name]([5])).rejects.toThrow('"storeId" is missing');
    expect([await calls[name](row)].flat()).toMatchObject([{ id: 5 }]);
  });

  test("so do the many-key writes and upsert", async () => {
    const keys = [row, { ...rows[6], storeId: 0 }];
    expect(await db.sharded.updateManyByKey(keys, { data })).toEqual({ count: 1 });
    expect(await db.sharded.deleteManyByKey(keys)).toEqual({ count: 1 });
    expect(await db.sharded.upsertByKey(row, { create: {}, update: data })).toEqual(row);
    expect(await db.sharded.upsertByKey(row, { create: {}, update: data })).toMatchObject(data);
  });

  test("where can supply them beside a param", async () => {
    const where = { storeId: 5, categoryId: 1 };
    expect(await db.sharded.findByParam("5", { where })).toEqual(row);
  });

  test("a mistaken setting fails at once", () => {
    expect(() => byKey({ constraints: { Sharded: ["shop"] } })).toThrow('"shop" is not a column');
    expect(() => byKey({ constraints: { Shard: [] } })).toThrow('no model "Shard"');
  });

  async function partitionsRead(work) {
    const [{ query, params }] = await sentBy(work);
    const plan = await plain.$queryRawUnsafe(`EXPLAIN ${query}`, ...JSON.parse(params).map(Number));
    return new Set(JSON.stringify(plan).match(/sharded_\d/g)).size;
  }

  test.runIf(provider === "postgresql").each(Object.keys(calls))(
    "%s reads one partition of four",
    async (name) => {
      expect(await partitionsRead(() => unconstrained.sharded.findByKey(row))).toBe(4);
      expect(await partitionsRead(() => calls[name](row))).toBe(1);
    },
  );
});
