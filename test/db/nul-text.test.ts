import { attributes } from "to-param/attributes";
import { mutation, resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { beforeEach, expect, test } from "vitest";
import { z } from "zod";
import { onEachDatabase } from "./support/suite.ts";

const sku = "a\0b";
const refusal = /Product: "sku" is .*, which holds a NUL/;
const existing = { storeId_sku: { storeId: 7, sku: "a" } };

onEachDatabase(
  ({ db, plain, byKey, ids, isMongo, name }) => {
    beforeEach(() => plain.product.create({ data: { storeId: 7, sku: "a" } }));
    const skus = async () => (await plain.product.findMany()).map((row) => row.sku);

    test("text with a NUL is refused before any write, nested or not", async () => {
      const [good, bad] = ["b", sku].map((one) => ({ storeId: 7, sku: one }));
      for (const { product, store } of [db, plain.$extends(byKey({ tag: true }))]) {
        const nested = (products) =>
          store.update({ where: { id: 7 }, data: { name: "x", products } });
        for (const write of [
          product.create({ data: bad }),
          product.createMany({ data: [good, bad] }),
          product.update({ where: existing, data: { sku: { set: sku } } }),
          product.updateMany({ data: { sku } }),
          product.upsert({ where: existing, create: good, update: { sku } }),
          product.upsert({ where: existing, create: bad, update: {} }),
          product.updateByKey([7, "a"], { data: { sku }, rekey: true }),
          nested({ create: [{ sku }] }),
          nested({ createMany: { data: [{ sku }] } }),
          nested({ connectOrCreate: { where: existing, create: { sku } } }),
          nested({ upsert: [{ where: existing, create: { sku: "b" }, update: { sku } }] }),
          nested({ update: { where: existing, data: { sku } } }),
          nested({ updateMany: { where: {}, data: { sku } } }),
        ])
          await expect(write).rejects.toThrow(refusal);
      }
      const upwards = { where: { id: 0 }, data: { org: { update: { slug: sku } } } };
      await expect(db.project.update(upwards)).rejects.toThrow('Org: "slug"');
      expect(await skus()).toEqual(["a"]);
      expect(await plain.store.count({ where: { name: "x" } })).toBe(0);
    });

    test.skipIf(name === "D1")("a batch with such a write writes nothing", async () => {
      const writes = ["b", sku].map((one) => db.product.create({ data: { storeId: 7, sku: one } }));
      await expect(db.$transaction(writes)).rejects.toThrow(refusal);
      expect(await skus()).toEqual(["a"]);
    });

    test("a rule may take the NUL out", async () => {
      const Product = attributes({ normalize: { sku: [(text) => text.replaceAll("\0", "")] } });
      const { product } = plain.$extends(byKey({ attributes: { Product } }));
      expect(await product.create({ data: { storeId: 7, sku } })).toMatchObject({ sku: "ab" });
    });

    test("a mutation marks the field", async () => {
      const products = resource(ids.Product, finders(db, { product: () => ({}) }).product());
      const options = { authorize: () => true, input: z.object({ sku: z.string() }) };
      for (const write of [
        (data) => db.product.create({ data: { storeId: 7, ...data } }),
        (data) => db.store.update({ where: { id: 7 }, data: { products: { create: data } } }),
        (data) => db.product.upsertByKey({ storeId: 7, ...data }, { create: {}, update: {} }),
        (data) => products.update({ storeId: 7, sku: "a" }, data),
      ])
        expect(await mutation(options, write)({ sku })).toMatchObject({
          reason: "invalid",
          errors: { sku: ["This is not valid."] },
        });
      expect(await skus()).toEqual(["a"]);
    });

    test("outside a key, only MongoDB takes one", async () => {
      const write = db.store.create({ data: { id: 9, name: sku } });
      const outcome = await write.then(
        (row) => row.name,
        (error) => error.name,
      );
      expect(outcome).toBe(isMongo ? sku : "TypeError");
    });
  },
  { also: ["D1", "MongoDB"] },
);
