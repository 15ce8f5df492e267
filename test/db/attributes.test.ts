import { skip } from "@prisma/client/runtime/client";
import { newObjectId } from "to-param";
import { attributes, join, nullify, squish, strip, truncate, upcase } from "to-param/attributes";
import { KeyChangeError } from "to-param/prisma";
import { expect, test } from "vitest";
import { onEachDatabase } from "./support/suite.ts";

onEachDatabase(
  ({ isMongo, plain, byKey, provider }) => {
    const Product = attributes({
      normalize: { sku: [strip, upcase], title: [squish, nullify] },
      defaults: { stock: 5 },
    });
    const Line = attributes({ normalize: { note: [upcase] } });
    const using = (rules) => plain.$extends(byKey({ attributes: rules }));
    const db = using({ Product, Line });
    const stored = async () =>
      (await plain.product.findMany({ orderBy: { sku: "asc" } })).map((row) => [
        row.sku,
        row.title,
        row.stock,
      ]);

    test("creates are cleaned and get defaults", async () => {
      await db.product.create({ data: { storeId: 7, sku: " a ", title: "  " } });
      await db.product.createMany({ data: [{ storeId: 7, sku: "b", title: " x  y", stock: 0 }] });
      expect(await stored()).toEqual([
        ["A", null, 5],
        ["B", "x y", 0],
      ]);
      await expect(db.product.create({ data: { storeId: 7, sku: "a" } })).rejects.toThrow("Unique");
    });

    test.skipIf(provider === "mysql" || isMongo)("so are the forms that return rows", async () => {
      await db.product.createManyAndReturn({ data: { storeId: 7, sku: "a" } });
      await db.product.updateManyAndReturn({ data: { title: " x " } });
      expect(await stored()).toEqual([["A", "x", 5]]);
    });

    test("updates are cleaned, also in { set }, and get no defaults", async () => {
      await plain.product.create({ data: { storeId: 7, sku: "A" } });
      await db.product.updateMany({ data: { title: { set: " x " }, stock: { increment: 1 } } });
      expect(await stored()).toEqual([["A", "x", 1]]);
      const meta = { set: " kept " };
      const row = await db.product.updateByKey([7, "A"], {
        data: { sku: " a", title: " y", meta },
      });
      expect(row).toMatchObject({ sku: "A", title: "y", stock: 1, meta });
    });

    test("an upsert finds the row that it created", async () => {
      const [key, update] = [{ storeId: 7, sku: " a " }, { stock: { increment: 1 } }];
      await db.product.upsert({ where: { storeId_sku: key }, create: key, update });
      await db.product.upsert({ where: { storeId_sku: key }, create: key, update });
      await db.product.upsertByKey(key, { create: {}, update });
      expect(await stored()).toEqual([["A", null, 7]]);
    });

    test("nested writes are cleaned at any depth", async () => {
      const where = (sku) => ({ storeId_sku: { storeId: 7, sku } });
      const write = (products) => db.store.updateByKey([7], { data: { products } });
      await write({
        create: { sku: "a", lines: { create: { order: 1, position: 1, note: "deep" } } },
        createMany: { data: [{ sku: "b" }] },
        connectOrCreate: [{ where: where("c"), create: { sku: "c" } }],
      });
      await write({
        update: { where: where("A"), data: { title: " 1 " } },
        updateMany: { where: { sku: "B" }, data: { title: " 2 " } },
        upsert: { where: where("c"), create: { sku: "c" }, update: { title: " 3 " } },
      });
      expect(await stored()).toEqual([
        ["A", "1", 5],
        ["B", "2", 5],
        ["C", "3", 5],
      ]);

      for (const update of [{ title: " 4 " }, { data: { title: " 4 " } }]) {
        const args = { data: { product: { update } }, include: { product: true } };
        expect(await db.line.updateByKey([7, 1, 1], args)).toMatchObject({
          note: "DEEP",
          product: { title: "4" },
        });
      }
    });

    test("rules never change a key behind the caller's back", async () => {
      const old = await plain.product.create({ data: { storeId: 7, sku: "old" } });
      await db.product.updateByKey(old, { data: { sku: old.sku, title: "x" } });
      const deriving = using({ Product: attributes({ derived: { sku: join(["title"]) } }) });
      await expect(deriving.product.updateByKey(old, { data: { title: "y" } })).rejects.toThrow(
        KeyChangeError,
      );
      expect(await stored()).toEqual([["old", "x", 0]]);
    });

    test("a field can be derived from a key field and another", async () => {
      const derived = { barcode: join(["sku", "title"]) };
      const { product } = using({ Product: attributes({ derived }) });
      const created = await product.upsertByKey([7, "A"], { create: { title: "x" }, update: {} });
      expect(created.barcode).toBe("A x");
      const updated = await product.updateByKey(created, { data: { sku: "A", title: "y" } });
      expect(updated.barcode).toBe("A y");
    });

    // The other client has a `skip` of its own.
    test.skipIf(isMongo)(
      "Prisma.skip still skips, and a class instance is still cleaned",
      async () => {
        class Input {
          storeId = 7;
          sku = " a ";
          stock = skip;
        }
        await db.product.create({ data: new Input() });
        await db.store.updateByKey([7], { data: { products: { deleteMany: skip, create: skip } } });
        await db.product.updateByKey([7, "A"], { where: { title: skip }, data: { sku: skip } });
        expect(await stored()).toEqual([["A", null, 5]]);
      },
    );

    test("newObjectId works as a default", async () => {
      const { doc } = using({ Doc: attributes({ defaults: { id: newObjectId } }) });
      await doc.createMany({ data: [1, 2].map((n) => ({ n, owner: new Uint8Array(12) })) });
      const id = expect.stringMatching(/^[\da-f]{24}$/);
      expect(await doc.findMany()).toMatchObject([{ id }, { id }]);
    });

    const cutting = () => using({ Product: attributes({ normalize: { title: [truncate()] } }) });

    test.skipIf(provider === "sqlite" || isMongo)(
      "truncate() takes the column's length",
      async () => {
        const data = { storeId: 7, sku: "A", title: "😀".repeat(20) };
        expect((await cutting().product.create({ data })).title).toBe("😀".repeat(12));
      },
    );

    test.runIf(provider === "sqlite" || isMongo)("truncate() needs a column with a length", () => {
      expect(cutting).toThrow("its column has no length");
    });
  },
  { also: ["MongoDB"] },
);
