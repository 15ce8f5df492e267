import { newObjectId } from "to-param";
import { AmbiguousKeyError } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { onEachDatabase } from "./support/suite.ts";

const TOKEN = "b54e6d56-8134-4e01-8450-91b0080ba4bc";

onEachDatabase(({ db, plain, ids, provider, sentBy }) => {
  beforeEach(async () => {
    const data = [7, 8].map((storeId) => ({ storeId, sku: "MUG-01", barcode: `b${storeId}` }));
    await plain.product.createMany({ data });
  });

  test("by object, tuple, param and another key", async () => {
    const mug = { storeId: 7, sku: "MUG-01" };
    expect(await db.product.findByKey(mug, { include: { store: true } })).toMatchObject({
      ...mug,
      store: { id: 7 },
    });
    expect(await db.product.findByKey([7, "MUG-01"], { select: { sku: true } })).toEqual({
      sku: "MUG-01",
    });
    expect(await db.product.findByParamOrThrow("7_MUG-01")).toMatchObject(mug);
    expect(await db.product.findByKeyOrThrow(["b7"], { by: "barcode" })).toMatchObject(mug);
    expect(await db.product.findByKey([7, "nope"])).toBeNull();
    await expect(db.product.findByKey(["x"], { by: "title" })).rejects.toThrow('no key "title"');
  });

  test("the OrThrow forms give Prisma's own P2025", async () => {
    for (const query of [
      db.product.findByKeyOrThrow([7, "nope"]),
      db.product.findByParamOrThrow("junk"),
      db.slot.findByKeyOrThrow(["a", null]),
    ]) {
      await expect(query).rejects.toMatchObject({ code: "P2025" });
    }
  });

  test.each([[undefined], [{}], [{ not: "" }], [null], [1]])(
    "a part that is %j throws before any query",
    async (sku) => {
      const key = { storeId: 7, sku };
      const data = { stock: 1 };
      const sent = await sentBy(async () => {
        for (const query of [
          db.product.findByKey(key),
          db.product.findManyByKey([key]),
          db.product.updateByKey(key, { data }),
          db.product.upsertByKey(key, { create: {}, update: data }),
          db.product.deleteByKey(key),
          db.product.updateManyByKey([[7, "MUG-01"], key], { data }),
          db.product.deleteManyByKey([[7, "MUG-01"], key]),
        ]) {
          await expect(query).rejects.toMatchObject({ name: "InvalidKeyError", part: "sku" });
        }
        expect(await db.product.findByParam(key)).toBeNull();
      });
      expect(sent).toEqual([]);
    },
  );

  test("1.5 does not find row 1", async () => {
    await expect(db.store.findByKey([7.5])).rejects.toThrow('the key part "id" is 7.5');
  });

  test("a value that the column can't hold is not found, with no query", async () => {
    const sent = await sentBy(async () => {
      const beyond = provider === "sqlite" ? 2 ** 53 : 2 ** 31;
      expect(await db.store.findByKey([beyond])).toBeNull();
      expect(await db.store.findByParam(`${beyond}`)).toBeNull();
      expect(await db.product.findByKey([7, "MUG\0-01"])).toBeNull();
      expect(await db.product.findByParam("7_MUG~00-01")).toBeNull();
      expect(await db.mixB.findByKey([2n ** 63n, "OPEN", new Date()])).toBeNull();
      expect(await db.mixB.findByKey([1n, "NOPE", new Date()])).toBeNull();
      if (provider !== "postgresql") return;
      expect(await db.account.findByKey(["not-a-uuid"], { by: "token" })).toBeNull();
      expect(await db.native.findByKey([40_000])).toBeNull();
      expect(await db.native.findByKey(["1.2.3.999"], { by: "host" })).toBeNull();
      expect(await db.native.findByKey(["12"], { by: "bits" })).toBeNull();
      expect(await db.native.findByKey([1e300], { by: "ratio" })).toBeNull();
    });
    expect(sent).toEqual([]);
  });

  test("the extremes of each kind reach the database without an error", async () => {
    const at = (time) => (provider === "sqlite" ? "2024-01-01" : time);
    const day = ["0001-01-01", "9999-12-31"];
    for (const query of [
      db.mixB.findByParam(`9223372036854775807_OPEN_${day[0]}`),
      db.mixB.findByParam(`~2D9223372036854775808_OPEN_${day[1]}T235959999Z`),
      db.mixC.findByParam(`${day[0]}_${"9".repeat(5000)}_${TOKEN}`),
      db.mixC.findByParam(`${day[1]}_0~2E${"0".repeat(5000)}1_${TOKEN}`),
      db.mixD.findByParam(`OPEN_1~2E7976931348623157e~2B308_${at("235959999")}`),
      db.mixD.findByParam(`OPEN_5e-324_${at("000000")}`),
      db.pair.findByParam(`${"~F0~9F~98~80".repeat(1000)}_~2D2147483648`),
    ]) {
      expect(await query).toBeNull();
    }
  });

  test.runIf(provider === "sqlite")("an Int past 32 bits is a key on SQLite", async () => {
    const store = await plain.store.create({ data: { id: 2 ** 40 } });
    expect(await db.store.findByParam(ids.Store.toParam(store))).toEqual(store);
  });

  test.runIf(provider === "postgresql")("native types find their rows", async () => {
    const row = await plain.native.create({
      data: { id: 1, host: "2001:db8::1", bits: "101", ratio: 0.1 },
    });
    for (const by of ["host", "bits", "ratio"]) {
      expect(await db.native.findByKey(row, { by })).toEqual(row);
    }
  });

  describe("where", () => {
    test("must match as well as the key", async () => {
      expect(await db.product.findByKey([8, "MUG-01"], { where: { storeId: 7 } })).toBeNull();
      await expect(db.store.deleteByKey([8], { where: { id: 7 } })).rejects.toMatchObject({
        code: "P2025",
      });
      const where = { barcode: { startsWith: "b" }, AND: { stock: 0 } };
      expect(
        await db.product.updateByKey([7, "MUG-01"], { where, data: { stock: 2 } }),
      ).toMatchObject({ stock: 2 });
    });

    test("{ OR: [] } matches nothing, in every method", async () => {
      const [key, where, data] = [[7, "MUG-01"], { OR: [] }, { stock: 5 }];
      expect(await db.product.findByKey(key, { where })).toBeNull();
      expect(await db.product.findManyByKey([key], { where })).toEqual([null]);
      expect((await db.product.pageByKey({ where })).rows).toEqual([]);
      expect(await db.product.updateManyByKey([key], { where, data })).toEqual({ count: 0 });
      expect(await db.product.deleteManyByKey([key], { where })).toEqual({ count: 0 });
      await expect(db.product.updateByKey(key, { where, data })).rejects.toThrow("No record");
      await expect(db.product.deleteByKey(key, { where })).rejects.toThrow("No record");
      expect(await plain.product.count({ where: { stock: 0 } })).toBe(2);
    });

    test("may hold no undefined", async () => {
      const where = { OR: [{ store: { id: undefined } }] };
      await expect(db.product.deleteByKey([7, "MUG-01"], { where })).rejects.toThrow(
        "Product: where.OR.0.store.id is undefined",
      );
    });
  });

  describe("what the database holds equal", () => {
    beforeEach(async () => {
      const other = { email: "bob@example.com", code: "cd", token: TOKEN.replace("b", "c") };
      const ada = { email: "ada@example.com", code: "ab", token: TOKEN };
      await plain.account.createMany({ data: [ada, other].map((one) => ({ ...one, n: 1 })) });
    });

    test.each([
      [["ADA@example.com", 1], ["ada@example.com", 1], undefined],
      [["ab"], [provider === "sqlite" ? "ab" : "ab  "], "code"],
      [[provider === "sqlite" ? TOKEN : TOKEN.toUpperCase()], [TOKEN], "token"],
    ])("%j gives one answer alone, concurrently and in a list", async (key, other, by) => {
      const find = (one) => db.account.findByKey(one, { by });
      const ada = await find(key);
      expect(ada.email).toBe("ada@example.com");
      expect(await Promise.all([find(key), find(other)])).toEqual([ada, ada]);

      const miss = key.with(0, TOKEN.replace("b", "d"));
      const rows = await db.account.findManyByKey([key, miss, other], { by });
      expect(rows).toEqual([ada, null, ada]);
      expect(rows[0]).toBe(rows[2]);
    });

    test("a NUL does not find another key's row", async () => {
      expect(await db.account.findManyByKey([["a\0da@example.com", 1]])).toEqual([null]);
    });
  });

  describe("a null part", () => {
    beforeEach(() =>
      plain.slot.createMany({
        data: [
          { id: 1, owner: "one", label: null },
          { id: 2, owner: "one", label: "null" },
          { id: 3, owner: "two", label: null },
          { id: 4, owner: "two", label: null },
        ],
      }),
    );

    test("finds its one row", async () => {
      expect((await db.slot.findByParam("one_~null")).id).toBe(1);
      const keys = [
        ["one", "null"],
        ["one", null],
        ["none", null],
      ];
      expect((await db.slot.findManyByKey(keys)).map((row) => row?.id)).toEqual([2, 1, undefined]);
      expect((await db.slot.findByKey(["two", null], { where: { id: 4 } })).id).toBe(4);
    });

    test("writes its one row", async () => {
      const data = { value: { increment: 1 } };
      await db.slot.updateByKey(["one", null], { data });
      await db.slot.upsertByKey(["one", null], { create: { id: 9 }, update: data });
      await db.slot.updateManyByKey(
        [
          ["one", null],
          ["one", "null"],
        ],
        { data },
      );
      expect(await db.slot.deleteByKey(["one", null])).toMatchObject({ id: 1, value: 3 });
      expect(
        (await db.slot.upsertByKey(["one", null], { create: { id: 9 }, update: data })).id,
      ).toBe(9);
      expect(await db.slot.deleteManyByKey([["one", null]])).toEqual({ count: 1 });
    });

    test("that several rows share is an error, and changes nothing", async () => {
      const before = await plain.slot.findMany();
      const [key, data] = [["two", null], { value: 1 }];
      for (const query of [
        db.slot.findByKey(key),
        db.slot.findManyByKey([["one", null], key]),
        db.slot.updateByKey(key, { data }),
        db.slot.upsertByKey(key, { create: { id: 9 }, update: data }),
        db.slot.deleteByKey(key),
        db.slot.updateManyByKey([["one", "null"], key], { data }),
        db.slot.deleteManyByKey([["one", "null"], key]),
      ]) {
        await expect(query).rejects.toThrow(AmbiguousKeyError);
      }
      expect(await plain.slot.findMany()).toEqual(before);
    });
  });

  test.each([newObjectId(), "52ec126d78161f56d8000000"])(
    "an ObjectId is found as text or as bytes, in either kind of column",
    async (hex) => {
      const bytes = new Uint8Array(Buffer.from(hex, "hex"));
      const doc = await plain.doc.create({ data: { id: hex, owner: bytes, n: 1 } });
      expect(ids.Doc.toParam(doc)).toBe(`${hex}_1`);
      for (const id of [hex, hex.toUpperCase(), bytes]) {
        expect(await db.doc.findByKey([id, 1])).toEqual(doc);
        expect(await db.doc.findByKey([id], { by: "id" })).toEqual(doc);
        expect(
          await db.doc.findManyByKey([
            [id, 1],
            [newObjectId(), 1],
          ]),
        ).toEqual([doc, null]);
      }
    },
  );

  test("a foreign key gives its parent's key, or null when it is unset", async () => {
    const line = { storeId: 7, order: 1, position: 1, sku: "MUG-01" };
    const parent = ids.Line.parent(line, "product");
    expect(parent).toEqual({ storeId: 7, sku: "MUG-01" });
    expect((await db.product.findByKey(parent)).barcode).toBe("b7");
    expect(ids.Line.parent({ ...line, sku: null }, "product")).toBeNull();
    expect(() => ids.Line.parent({ storeId: 7 }, "product")).toThrow(
      'Line: the key part "sku" is undefined',
    );
    expect(() => ids.Line.parent(line, "prodcut")).toThrow(
      'Line: it has no foreign key for "prodcut".',
    );
  });
});
