import { resource } from "to-param/next";
import { expect, test } from "vitest";
import { boardsOf, HISTORY, seedBoards, verdictOf } from "./support/boards.ts";
import { onEachDatabase, range } from "./support/suite.ts";

onEachDatabase(
  ({ db, plain, ids }) => {
    test("an upsert that it could not undo is refused before it writes", async () => {
      const where = { value: 1 };
      await expect(
        db.pair.upsertByKey(["x", 2], { where, create: { value: 2 }, update: {} }),
      ).rejects.toMatchObject({ code: "P2025" });
      await expect(
        db.pair.upsertByKey(["x", 2], { where: { value: { gt: 5 } }, create: {}, update: {} }),
      ).rejects.toThrow("D1 has no transactions");
      const upserts = range(5, (id) =>
        db.slot
          .upsertByKey(["a", null], { create: { id }, update: {} })
          .catch((error) => error.message),
      );
      expect(await Promise.all(upserts)).toEqual(
        Array(5).fill(expect.stringContaining("D1 has no transactions")),
      );
      expect([await plain.pair.count(), await plain.slot.count()]).toEqual([0, 0]);
      expect(
        await db.pair.upsertByKey(["x", 2], { where, create: where, update: {} }),
      ).toMatchObject(where);
    });

    test("a resource creates what fits one statement, and refuses the rest whole", async () => {
      await seedBoards(plain);
      const cards = resource(ids.Card, boardsOf(db, ids).find.card());
      const grid = (length, text) => range(length, (id) => ({ id, boardId: 1, text }));
      await expect(cards.createMany(grid(200, "a"))).rejects.toThrow("D1 has no transactions");
      expect(await cards.createMany(grid(20, "a"))).toEqual({ count: 20 });
      await expect(cards.upsertMany(grid(2, "b"))).rejects.toThrow("D1 has no transactions");
      for (const id of [0, 20]) await cards.upsert({ id, boardId: 1, text: "c" });
      const texts = await plain.card.groupBy({
        by: "text",
        _count: true,
        orderBy: { text: "asc" },
      });
      expect(texts).toEqual([
        { text: "a", _count: 19 },
        { text: "c", _count: 2 },
      ]);
    });

    test("120 keys are found with no maxParameters, and a write of several statements is refused", async () => {
      const rows = range(120, (b) => ({ a: `k${b}`, b, value: 0 }));
      for (const at of [0, 30, 60, 90])
        await plain.pair.createMany({ data: rows.slice(at, at + 30) });
      expect(await db.pair.findManyByKey(rows)).toEqual(rows);
      const data = { value: { increment: 1 } };
      await expect(db.pair.updateManyByKey(rows, { data })).rejects.toThrow(
        "D1 has no transactions",
      );
      expect(await plain.pair.count({ where: { value: 0 } })).toBe(120);
      expect(await db.pair.updateManyByKey(rows.slice(0, 30), { data })).toEqual({ count: 30 });
    });

    test("a long delete whose last row is in use deletes none", async () => {
      const keys = range(200, (at) => ({ id: 100 + at }));
      for (const at of [0, 40, 80, 120, 160])
        await plain.store.createMany({ data: keys.slice(at, at + 40) });
      await plain.product.create({ data: { storeId: 299, sku: "A" } });
      await expect(db.store.deleteManyByKey(keys)).rejects.toThrow("Nothing was written");
      expect(await plain.store.count({ where: { id: { gte: 100 } } })).toBe(200);
    });

    test("a change that can be judged beforehand needs no transaction", async () => {
      await seedBoards(plain);
      const { boards } = boardsOf(db, ids);
      expect(await verdictOf(boards.update({ id: 1 }, { orgId: 4 }))).toBe("invalid orgId");
      expect(await verdictOf(boards.update({ id: 1 }, { hidden: true }))).toBe("invalid hidden");
      expect(await boards.update({ id: 1 }, { orgId: 2 })).toMatchObject({ org: { slug: "org2" } });
    });

    test("a resource's write that needs a transaction is refused before it writes", async () => {
      await seedBoards(plain);
      const before = await plain.board.findMany();
      const { boards } = boardsOf(db, ids, { settings: HISTORY });
      for (const data of [{ orgId: 2 }, { slug: "new" }])
        await expect(boards.update({ id: 1 }, data)).rejects.toThrow(
          "D1 has no transactions. Nothing was written",
        );
      expect(await plain.board.findMany()).toEqual(before);
      expect(await boards.update({ id: 1 }, { title: "a" })).toMatchObject({ title: "a" });
    });
  },
  { also: ["D1"], only: ({ name }) => name === "D1" },
);
