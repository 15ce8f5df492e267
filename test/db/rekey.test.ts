import { attributes, derive, upcase } from "to-param/attributes";
import { KeyChangeError } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { onEachDatabase } from "./support/suite.ts";

onEachDatabase(({ db, plain, byKey }) => {
  const by = "parentId_slug";
  const tree = [
    { id: 1, parentId: null, slug: "root", title: "Root" },
    { id: 2, parentId: 1, slug: "old", title: "Old" },
    { id: 3, parentId: 1, slug: "other", title: "Other" },
    { id: 4, parentId: 2, slug: "leaf", title: "Leaf" },
  ];
  const topic = tree[1];
  const stored = () => plain.topic.findMany({ orderBy: { id: "asc" } });
  beforeEach(() => plain.topic.createMany({ data: tree }));

  describe("a slug that is derived from the title", () => {
    const slug = derive(["title"], ({ title }) => String(title).toLowerCase());
    const deriving = plain.$extends(
      byKey({ attributes: { Topic: attributes({ derived: { slug } }) } }),
    );

    test("is not changed by spreading the row beside a new title", async () => {
      const data = { ...topic, title: "New" };
      await expect(deriving.topic.updateByKey(topic, { by, data })).rejects.toThrow(KeyChangeError);
      await expect(deriving.topic.updateManyByKey([topic], { by, data })).rejects.toThrow(
        KeyChangeError,
      );
      const upsert = deriving.topic.upsertByKey(topic, { by, create: topic, update: data });
      await expect(upsert).rejects.toThrow(KeyChangeError);
      expect(await stored()).toEqual(tree);
      const same = { by, data: { ...topic, title: "OLD" } };
      expect(await deriving.topic.updateByKey(topic, same)).toEqual({ ...topic, title: "OLD" });
    });

    test("is created only as the key that was asked for", async () => {
      const upsert = (title) =>
        deriving.topic.upsertByKey([1, "asked"], { by, create: { id: 9, title }, update: {} });
      await expect(upsert("Another")).rejects.toThrow("Its rules derive another value");
      expect(await upsert("Asked")).toMatchObject({ slug: "asked" });
    });
  });

  test.each([
    [
      "a filter of the new parent repeats the old id",
      { parent: { connect: { id: 3, parent: { id: 1 } } } },
    ],
    [
      "the new parent has another selector",
      { parent: { connect: { parentId_slug: { parentId: 1, slug: "other" } } } },
    ],
    ["the parent is renumbered", { parent: { update: { id: 9 } } }],
    [
      "the parent is renumbered by an upsert",
      { parent: { upsert: { create: { id: 1, slug: "x" }, update: { id: 9 } } } },
    ],
    ["the parent is deleted", { parent: { delete: true } }],
    ["the parent is disconnected", { parent: { disconnect: true } }],
    ["the row becomes its own child", { children: { connect: { id: 2 } } }],
    [
      "a child adopts the row",
      { children: { update: { where: { id: 4 }, data: { children: { connect: { id: 2 } } } } } },
    ],
    [
      "a new child adopts the row",
      { children: { create: { id: 9, slug: "x", children: { connect: { id: 2 } } } } },
    ],
  ])("a nested write is refused when %s", async (_, data) => {
    await expect(db.topic.updateByKey(topic, { by, data })).rejects.toThrow(KeyChangeError);
    expect(await stored()).toEqual(tree);
  });

  test.each([
    { parent: { connect: { id: 1 } } },
    { parent: { update: { title: "x" } } },
    { children: { create: { id: 9, slug: "x" } } },
    { children: { updateMany: { where: {}, data: { title: "x" } } } },
  ])("a nested write that can't reach the key is allowed: %j", async (data) => {
    expect(await db.topic.updateByKey(topic, { by, data })).toEqual(topic);
  });

  describe("a key that follows its grandparent's", () => {
    const line = { storeId: 7, order: 1, position: 1 };
    beforeEach(async () => {
      await plain.product.create({ data: { storeId: 7, sku: "A" } });
      await plain.line.create({ data: { ...line, sku: "A" } });
    });

    test.each([{ connect: { id: 8 } }, { update: { id: 9 } }])(
      "is guarded from %j",
      async (store) => {
        const data = { product: { update: { store } } };
        await expect(db.line.updateByKey(line, { data })).rejects.toThrow(KeyChangeError);
      },
    );

    test("is guarded from the parent's rules", async () => {
      const storeId = derive(["title"], ({ title }) => String(title).length);
      const Product = attributes({ normalize: { title: [upcase] }, derived: { storeId } });
      const ruled = plain.$extends(byKey({ attributes: { Product } }));
      const retitle = (title) =>
        ruled.line.updateByKey(line, { data: { product: { update: { title } } } });
      await expect(retitle("eight ch")).rejects.toThrow(KeyChangeError);
      expect(await retitle("seven c")).toMatchObject(line);
    });
  });
});
