import { types } from "node:util";
import { withAccelerate } from "@prisma/extension-accelerate";
import { readReplicas } from "@prisma/extension-read-replicas";
import { recordHelpers } from "to-param";
import { beforeEach, expect, test } from "vitest";
import { onEachDatabase } from "./support/suite.ts";

onEachDatabase(
  ({ db: untagged, plain, byKey, ids }) => {
    const db = plain.$extends(byKey({ tag: true }));
    const mug = { storeId: 7, sku: "MUG-01" };
    beforeEach(() => plain.product.create({ data: mug }));

    test("rows are plain objects with a plain tag, at every depth", async () => {
      const store = await db.store.findByKey([7], { include: { products: true, _count: true } });
      expect([store.$identity, store.products[0].$identity]).toEqual(["Store", "Product"]);
      expect(store._count).toEqual({ products: 1 });
      expect(types.isProxy(store)).toBe(false);
      expect(structuredClone(store)).toEqual(store);
      expect((await db.store.create({ data: { id: 9 } })).$identity).toBe("Store");
      expect(await untagged.store.findByKey([7])).toEqual({ id: 7, name: "" });
    });

    test("what is not a row gets no tag", async () => {
      expect(await db.store.updateMany({ data: { name: "x" } })).toEqual({ count: 2 });
      expect(await db.store.groupBy({ by: ["name"] })).toEqual([{ name: "x" }]);
    });

    test("the fluent API tags the related rows as what they are", async () => {
      const product = () => db.product.findUnique({ where: { storeId_sku: mug } });
      expect((await product().store()).$identity).toBe("Store");
      expect((await product().store().products())[0].$identity).toBe("Product");
    });

    test("select and omit treat the tag as a field", async () => {
      const find = (args) => db.store.findByKey([7], args);
      expect(await find({ select: { id: true } })).toEqual({ id: 7 });
      expect(await find({ select: { $identity: true } })).toEqual({ id: 7, $identity: "Store" });
      expect(await find({ omit: { $identity: true } })).toEqual({ id: 7, name: "" });
      expect(
        await find({ select: { products: { select: { sku: true, $identity: true } } } }),
      ).toEqual({
        products: [{ sku: "MUG-01", $identity: "Product" }],
      });
    });

    test("a tagged row can be spread into data and where, also in a nested write", async () => {
      const store = await db.store.findByKey([7]);
      const meta = { $identity: "the user's own" };
      const create = { $identity: "Product", sku: "A", meta };
      const copy = await db.store.create({
        data: { ...store, id: 9, products: { create } },
        include: { products: true },
      });
      expect(copy.products[0].meta).toEqual(meta);
      expect(await db.product.count({ where: { store } })).toBe(1);
      await db.product.create({ data: { sku: "B", store: { connect: store } } });
      const where = { storeId_sku: { ...mug, $identity: "Product" } };
      expect(await db.product.findUnique({ where })).toMatchObject(mug);
    });

    test("another model's row is refused as a key or a filter", async () => {
      const store = await db.store.findByKey([7]);
      await expect(db.sharded.findByKey(store)).rejects.toThrow('tagged as "Store"');
      await expect(db.sharded.deleteMany({ where: { $identity: "Store", id: 7 } })).rejects.toThrow(
        'tagged as "Store"',
      );
    });

    test("a batch still rolls back as one", async () => {
      const batch = db.$transaction([db.product.deleteByKey(mug), db.store.deleteByKey([1])]);
      await expect(batch).rejects.toMatchObject({ code: "P2025" });
      expect(await plain.product.count()).toBe(1);
    });

    test.each([
      ["withAccelerate()", () => withAccelerate()],
      ["readReplicas()", () => readReplicas({ replicas: [plain] })],
    ])(
      "rows are tagged with %s after byKey(), and the error gives that order",
      async (name, make) => {
        const { domId } = recordHelpers([ids.Store]);
        expect(domId(await db.$extends(make()).store.findByKey([7]))).toBe("store_7");
        const tooLate = plain.$extends(make()).$extends(byKey({ tag: true }));
        const row = await tooLate.store.findByKey([7]);
        expect(() => domId(row)).toThrow(new RegExp(`apply byKey.* before .*${name.slice(0, -2)}`));
      },
    );

    const label = { needs: { sku: true }, compute: ({ sku }) => `#${sku}` };
    const $allOperations = ({ args, query }) =>
      query({ ...args, where: { AND: [args.where ?? {}, { storeId: 7 }] } });
    const other = { result: { product: { label } }, query: { product: { $allOperations } } };

    test.each([
      ["before", () => plain.$extends(other).$extends(byKey({ tag: true }))],
      ["after", () => db.$extends(other)],
    ])("another extension works %s this one", async (_, extend) => {
      const { product } = extend();
      await plain.product.create({ data: { ...mug, storeId: 8 } });
      const [own, foreign] = await product.findManyByKey([mug, [8, "MUG-01"]]);
      expect([{ ...own }, foreign]).toMatchObject([
        { label: "#MUG-01", $identity: "Product" },
        null,
      ]);
      expect((await product.pageByKey({ select: { label: true } })).rows).toEqual([
        { label: "#MUG-01" },
      ]);
      await expect(product.findByParamOrThrow("junk")).rejects.toMatchObject({ code: "P2025" });
    });
  },
  { also: ["MongoDB"] },
);
