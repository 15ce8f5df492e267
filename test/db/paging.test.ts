import { InvalidCursorError } from "to-param/prisma";
import { expect, test } from "vitest";
import { LIMITED, insert, onEachDatabase, range } from "./support/suite.ts";

onEachDatabase(
  ({ isMongo, db, plain, ids, sentBy }) => {
    const create = (...keys) => plain.pair.createMany({ data: keys.map(([a, b]) => ({ a, b })) });
    async function page(args) {
      const { rows, next, previous } = await db.pair.pageByKey({ take: 2, ...args });
      return [previous, rows.map(ids.Pair.toParam), next];
    }

    test("forwards and backwards, ascending and descending", async () => {
      await create(["1", 1], ["1", 9], ["2", 1], ["2", 5], ["3", 0]);
      expect(await page({})).toEqual([null, ["1_1", "1_9"], "1_9"]);
      expect(await page({ after: "1_9" })).toEqual(["2_1", ["2_1", "2_5"], "2_5"]);
      expect(await page({ after: "2_5" })).toEqual(["3_0", ["3_0"], null]);
      expect(await page({ before: "3_0" })).toEqual(["2_1", ["2_1", "2_5"], "2_5"]);
      expect(await page({ before: "2_1" })).toEqual([null, ["1_1", "1_9"], "1_9"]);
      expect(await page({ order: "desc" })).toEqual([null, ["3_0", "2_5"], "2_5"]);
      expect(await page({ order: "desc", before: "1_9" })).toEqual(["2_5", ["2_5", "2_1"], "2_1"]);
    });

    test.skipIf(isMongo)("a cursor outlives its row, and every query has a limit", async () => {
      await create(["1", 1], ["2", 1], ["2", 5]);
      const sent = await sentBy(async () => {
        expect((await page({ after: "1_9" }))[1]).toEqual(["2_1", "2_5"]);
      });
      expect(sent.map(({ query }) => query.includes("LIMIT"))).toEqual([true, true]);
    });

    test("no row is skipped or repeated while others come and go", async () => {
      const lasting = range(60, (at) => ({ a: `k${at % 4}`, b: at * 10 }));
      await insert(plain.pair, lasting);
      const seen = [];
      for await (const rows of db.pair.batchesByKey({ size: 7 })) {
        seen.push(...rows.map(ids.Pair.toParam));
        const last = rows.at(-1);
        await db.pair.deleteByKey(last);
        await create(["a", seen.length], ["k3", -seen.length]);
      }
      expect(new Set(seen).size).toBe(seen.length);
      expect(seen).toEqual(expect.arrayContaining(lasting.map(ids.Pair.toParam)));
    });

    test.each(["", "junk", "a_01", "a~00_1", 7, {}])("the cursor %j is refused", async (after) => {
      await expect(db.pair.pageByKey({ after })).rejects.toThrow(InvalidCursorError);
      await expect(db.pair.batchesByKey({ after }).next()).rejects.toThrow(InvalidCursorError);
    });

    test.each([
      ["pair", { take: 0 }, "the page size is 0"],
      ["pair", { take: "5" }, "the page size"],
      ["pair", { order: "up" }, 'the order is "up"'],
      ["pair", { after: "a_1", before: "a_2" }, "not both"],
      ...(isMongo ? [] : [["blob", {}, "Prisma can't compare Bytes"]]),
      ["slot", {}, "rows may share a null"],
    ])("%s with %j is refused clearly", async (model, args, message) => {
      await expect(db[model].pageByKey(args)).rejects.toThrow(message);
    });

    test("another key can be paged where the model's own can't", async () => {
      await plain.slot.createMany({ data: range(3, (id) => ({ id, owner: "x" })) });
      expect(
        await db.slot.pageByKey({ by: "id", after: "0", take: 1, select: { owner: true } }),
      ).toEqual({
        rows: [{ owner: "x" }],
        next: "1",
        previous: "1",
      });
    });
  },
  { also: LIMITED },
);
