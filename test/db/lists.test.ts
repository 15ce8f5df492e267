import { attributes, downcase, strip } from "to-param/attributes";
import { beforeEach, expect, test } from "vitest";
import { onEachDatabase, range } from "./support/suite.ts";

onEachDatabase(
  ({ db, plain, byKey, ids }) => {
    const post = { id: 1 };
    beforeEach(() => plain.post.create({ data: { ...post, updatedAt: new Date(0) } }));

    test("values are added once and removed, one or many", async () => {
      expect(await db.post.addToList(post, "tags", "a")).toEqual(["a"]);
      expect(await db.post.addToList(post, "tags", ["c", "a", "b", "c"])).toEqual(["a", "c", "b"]);
      expect(await db.post.removeFromList(post, "tags", ["a", "x"])).toEqual(["c", "b"]);
      const { tags, updatedAt } = await db.post.findByKey(post);
      expect(tags).toEqual(["c", "b"]);
      expect(+updatedAt).toBeGreaterThan(0);
    });

    test("records are stored as ids or params, and load in list order", async () => {
      const tagged = plain.$extends(byKey({ tag: true }));
      const cup = await tagged.product.create({ data: { storeId: 7, sku: "A/B" } });
      const mug = await plain.product.create({ data: { storeId: 8, sku: "MUG" } });
      await db.post.addToList(post, "products", [mug, [7, "gone"]], { of: ids.Product });
      const products = await db.post.addToList(post, "products", cup);
      expect(products).toEqual(["8_MUG", "7_gone", "7_A~2FB"]);
      const loaded = await db.product.findManyByReference(products);
      expect(loaded.map((row) => row?.sku)).toEqual(["MUG", undefined, "A/B"]);

      const storeIds = await db.post.addToList(post, "storeIds", [{ id: 8 }, 7], { of: ids.Store });
      expect(await db.store.findManyByReference(storeIds)).toMatchObject([{ id: 8 }, { id: 7 }]);
      expect(await db.post.removeFromList(post, "products", cup)).toEqual(["8_MUG", "7_gone"]);
    });

    test("rules apply to what is added, pushed and removed", async () => {
      const Post = attributes({ normalize: { tags: [strip, downcase] } });
      const cleaning = plain.$extends(byKey({ attributes: { Post } }));
      await cleaning.post.addToList(post, "tags", [" A", "a ", "B"]);
      await cleaning.post.updateByKey(post, { data: { tags: { push: " C " } } });
      expect(await cleaning.post.removeFromList(post, "tags", " B ")).toEqual(["a", "c"]);
    });

    test("bad calls are refused", async () => {
      const add = (...args) => db.post.addToList(post, ...args);
      await expect(add("id", 1)).rejects.toThrow("not a scalar list");
      await expect(add("storeIds", "x")).rejects.toThrow(`"storeIds" can't hold "x"`);
      await expect(add("products", { id: 7 })).rejects.toThrow("has no $identity");
      await expect(add("tags", "a", { where: { id: 2 } })).rejects.toMatchObject({ code: "P2025" });

      const updateMany = ({ args, query }) => query({ ...args, where: { id: 0 } });
      const readOnly = db.$extends({ query: { post: { updateMany } } });
      await expect(readOnly.post.addToList(post, "tags", "a")).rejects.toThrow(
        "read but not written",
      );
    });

    test("fifty concurrent adds and removes lose nothing", async () => {
      await db.post.addToList(
        post,
        "storeIds",
        range(50, (at) => at),
      );
      await Promise.all([
        ...range(50, (at) => db.post.addToList(post, "storeIds", 100 + at)),
        ...range(50, (at) => db.post.removeFromList(post, "storeIds", at)),
      ]);
      const { storeIds } = await db.post.findByKey(post);
      expect(storeIds.toSorted((a, b) => a - b)).toEqual(range(50, (at) => 100 + at));
    });
  },
  { only: ({ provider }) => provider === "postgresql" },
);

onEachDatabase(
  ({ db }) => {
    test("a list of references is a clear error", async () => {
      await expect(db.store.addToList([7], "tags", "a")).rejects.toThrow("need PostgreSQL");
    });
  },
  { only: ({ provider }) => provider !== "postgresql" },
);
