import { KeyChangeError } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { isFullSweep } from "../support/sweep.ts";
import { insert, onEachDatabase, range } from "./support/suite.ts";

const MANY = isFullSweep ? 5000 : 1200;
const MIDDLE = MANY / 2;

onEachDatabase(
  ({ isMongo, db, plain, byKey }) => {
    const mug = { storeId: 7, sku: "MUG-01" };
    beforeEach(() => plain.product.createMany({ data: [mug, { ...mug, storeId: 8 }] }));
    const stocks = async () =>
      (await plain.product.findMany({ orderBy: { storeId: "asc" } })).map((row) => row.stock);

    test("update and delete reach only their row", async () => {
      await db.product.updateByKey(mug, { data: { stock: 3 } });
      expect(await stocks()).toEqual([3, 0]);
      expect(await db.product.deleteByKey(mug, { select: { stock: true } })).toEqual({ stock: 3 });
      expect(await stocks()).toEqual([0]);
      await expect(db.product.deleteByKey([7, "\0"])).rejects.toMatchObject({ code: "P2025" });
    });

    test("a one-field key with a name, which Prisma can't select by, still reaches its row", async () => {
      const [key, by] = [["a"], "named"];
      await db.slot.upsertByKey(key, { by, create: { id: 1, owner: "x" }, update: {} });
      expect((await db.slot.updateByKey(key, { by, data: { value: 2 } })).value).toBe(2);
    });

    describe("upsert", () => {
      const args = { create: { stock: 1 }, update: { stock: { increment: 1 } } };

      test("fills in the key", async () => {
        await db.product.upsertByKey([7, "NEW"], args);
        expect(await db.product.upsertByKey([7, "NEW"], args)).toMatchObject({
          sku: "NEW",
          stock: 2,
        });
        await expect(
          db.product.upsertByKey([7, "A"], { ...args, create: { sku: "B" } }),
        ).rejects.toThrow(KeyChangeError);
      });

      test("neither updates nor creates outside where", async () => {
        const scoped = { ...args, where: { storeId: 7 } };
        await expect(db.product.upsertByKey([8, "NEW"], scoped)).rejects.toMatchObject({
          code: "P2025",
        });
        await expect(db.product.upsertByKey([8, "MUG-01"], scoped)).rejects.toMatchObject({
          code: "P2002",
        });
        await db.product.upsertByKey(mug, scoped);
        expect(await stocks()).toEqual([1, 0]);
        expect((await db.product.upsertByKey([7, "NEW"], scoped)).stock).toBe(1);
      });
    });

    describe("rekey", () => {
      test.each([
        { sku: "CUP" },
        { sku: { set: "CUP" } },
        { storeId: { increment: 1 } },
        { store: { connect: { id: 8 } } },
        { store: { create: { id: 9 } } },
        { store: { update: { id: 9 } } },
        { store: { update: { data: { id: 9 } } } },
      ])("is needed for %j", async (data) => {
        await expect(db.product.updateByKey(mug, { data })).rejects.toThrow(KeyChangeError);
        expect(await db.product.findByKey(mug)).not.toBeNull();
      });

      test.each([
        mug,
        { sku: { set: "MUG-01" } },
        { sku: undefined },
        { store: { connect: { id: 7 } } },
        { store: { update: { name: "x" } } },
      ])("is not needed for %j", async (data) => {
        expect(await db.product.updateByKey(mug, { data: { ...data, stock: 1 } })).toMatchObject(
          mug,
        );
      });

      test("lets a key change", async () => {
        await expect(db.product.updateManyByKey([mug], { data: { sku: "A" } })).rejects.toThrow(
          KeyChangeError,
        );
        await db.product.updateByKey(mug, { data: { sku: "CUP" }, rekey: true });
        const rows = await db.product.findManyByKey([mug, [7, "CUP"]]);
        expect(rows.map(Boolean)).toEqual([false, true]);
      });

      test("moves each row once, even onto a key later in the list", async () => {
        const keys = range(12_000, (b) => ["x", b]);
        await insert(
          plain.pair,
          range(6000, (b) => ({ a: "x", b })),
        );
        const data = { b: { increment: 6000 } };
        const { pair } = plain.$extends(byKey({ maxParameters: 999 }));
        expect(await pair.updateManyByKey(keys, { data, rekey: true })).toEqual({ count: 6000 });
        expect((await plain.pair.aggregate({ _max: { b: true } }))._max.b).toBe(11_999);
      });
    });

    describe(`${MANY} keys in several statements`, () => {
      const db = plain.$extends(byKey({ maxParameters: 999 }));
      const pairs = range(MANY, (at) => ({ a: `k${at}`, b: at }));
      const data = { value: { increment: 1 } };
      const state = () => plain.pair.aggregate({ _count: true, _sum: { value: true } });
      const untouched = { _count: MANY, _sum: { value: 0 } };
      beforeEach(() => insert(plain.pair, pairs));

      /** Makes the database itself refuse the statement that holds the middle key. */
      const failing = db.$extends({
        query: {
          pair: {
            $allOperations({ operation, args, query }) {
              if (operation === "findMany" || !JSON.stringify(args).includes(`"k${MIDDLE}"`))
                return query(args);
              return query({ ...args, data: { a: "same", b: 0 } });
            },
          },
        },
      });

      test("are each written once", async () => {
        expect(await db.pair.updateManyByKey([...pairs, ...pairs], { data })).toEqual({
          count: MANY,
        });
        expect(await state()).toEqual({ _count: MANY, _sum: { value: MANY } });
        expect(await db.pair.deleteManyByKey(pairs.slice(1))).toEqual({ count: MANY - 1 });
      });

      test("stay as they were when an update fails halfway", async () => {
        await expect(failing.pair.updateManyByKey(pairs, { data })).rejects.toMatchObject({
          code: "P2002",
        });
        expect(await state()).toEqual(untouched);
      });

      test.skipIf(isMongo)("stay as they were when a delete fails halfway", async () => {
        const products = range(MANY, (at) => ({ storeId: 7 + (at % 2), sku: `s${at}` }));
        await insert(plain.product, products);
        await plain.line.create({ data: { ...products[MIDDLE + 1], order: 1, position: 1 } });
        await expect(db.product.deleteManyByKey(products)).rejects.toMatchObject({ code: "P2003" });
        expect(await plain.product.count()).toBe(MANY + 2);
      });

      test("join the caller's transaction", async () => {
        const work = db.$transaction(
          async (tx) => {
            await tx.pair.updateManyByKey(pairs, { data });
            expect((await tx.pair.findByKey(pairs[MANY - 1])).value).toBe(1);
            throw new Error("changed my mind");
          },
          { timeout: 60_000 },
        );
        await expect(work).rejects.toThrow("changed my mind");
        expect(await state()).toEqual(untouched);
      });

      test.skipIf(isMongo)(
        "stay whole when the caller's transaction catches the failure and commits",
        async () => {
          await failing.$transaction(
            async (tx) => {
              await expect(tx.pair.updateManyByKey(pairs, { data })).rejects.toThrow("Unique");
              await tx.product.updateByKey(mug, { data: { stock: 4 } });
            },
            { timeout: 60_000 },
          );
          expect([await state(), await stocks()]).toEqual([untouched, [4, 0]]);
        },
      );

      test("are refused by a batch before anything is written", async () => {
        const batch = async () =>
          db.$transaction([db.product.deleteByKey(mug), db.pair.deleteManyByKey(pairs)]);
        await expect(batch()).rejects.toThrow("can't join $transaction([...])");
        expect([await state(), await stocks()]).toEqual([untouched, [0, 0]]);
      });
    });

    describe("in $transaction([...])", () => {
      const update = () => db.product.updateByKey(mug, { data: { stock: 1 } });

      test("single statements run together, bad params included", async () => {
        const [updated, none, many] = await db.$transaction([
          update(),
          db.product.findByParam("junk"),
          db.product.deleteManyByKey([[8, "MUG-01"]]),
        ]);
        expect([updated.stock, none, many]).toEqual([1, null, { count: 1 }]);
      });

      test.each([
        ["a missing row", () => db.product.deleteByKey([7, "nope"]), "No record"],
        ["a bad key", () => db.product.deleteByKey({ storeId: 7 }), "is undefined"],
      ])("%s takes the other writes back", async (_, failure, message) => {
        await expect((async () => db.$transaction([update(), failure()]))()).rejects.toThrow(
          message,
        );
        expect(await stocks()).toEqual([0, 0]);
      });
    });
  },
  { also: ["MongoDB"] },
);
