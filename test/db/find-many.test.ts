import fc from "fast-check";
import { expect, test } from "vitest";
import { isFullSweep } from "../support/sweep.ts";
import { insert, onEachDatabase, range } from "./support/suite.ts";

onEachDatabase(
  ({ isMongo, db, plain, byKey, connect, name, sentBy }) => {
    test("rows come in the order asked, with duplicates and misses", async () => {
      const data = [
        ["T", 7],
        ["R", 2],
        ["T", 2],
        ["R", 7],
      ].map(([a, b]) => ({ a, b }));
      await plain.pair.createMany({ data });
      const keys = [["T", 7], { a: "R", b: 2 }, ["X", 1], ["T", 7]];
      expect(await db.pair.findManyByKey(keys, { omit: { value: true } })).toEqual([
        { a: "T", b: 7 },
        { a: "R", b: 2 },
        null,
        { a: "T", b: 7 },
      ]);
      await expect(db.pair.findManyByKeyOrThrow(keys)).rejects.toMatchObject({
        message: 'Pair: no row has the key ("X", 1).',
        keys: [["X", 1]],
      });
    });

    test("no keys match nothing, with no query", async () => {
      const sent = await sentBy(async () => {
        expect(await db.store.findManyByKey([])).toEqual([]);
        expect(await db.store.updateManyByKey([], { data: { name: "x" } })).toEqual({ count: 0 });
        expect(await db.store.deleteManyByKey([], { where: { id: 7 } })).toEqual({ count: 0 });
      });
      expect(sent).toEqual([]);
      expect(await db.$transaction([db.store.deleteManyByKey([])])).toEqual([{ count: 0 }]);
    });

    test("one key and a list of keys can't be confused", async () => {
      for (const query of [
        db.pair.findManyByKey(["T", 7]),
        db.pair.findManyByKey({ a: "T", b: 7 }),
        db.pair.findByKey([
          ["T", 7],
          ["R", 2],
        ]),
        db.store.deleteManyByKey([7]),
        db.store.findByKey([[7]]),
      ]) {
        await expect(query).rejects.toMatchObject({ name: "InvalidKeyError" });
      }
    });

    test("the key need not be selected, even under a global omit", async () => {
      await plain.pair.createMany({ data: range(2, (b) => ({ a: "x", b, value: b + 10 })) });
      const keys = [
        ["x", 1],
        ["x", 0],
      ];
      const values = [{ value: 11 }, { value: 10 }];
      expect(await db.pair.findManyByKey(keys, { select: { value: true } })).toEqual(values);
      expect(await db.pair.findManyByKey(keys, { omit: { a: true, b: true } })).toEqual(values);

      const hiding = connect({
        omit: { pair: { a: true, b: true, ...(isMongo && { oid: true }) } },
      }).$extends(byKey());
      expect(await hiding.pair.findManyByKey(keys)).toEqual(values);
      expect(await hiding.pair.pageByKey({ take: 1 })).toMatchObject({
        rows: [values[1]],
        next: "x_0",
      });
      await hiding.$disconnect();
    });

    const size = !isFullSweep ? 6000 : name === "PGlite" ? 20_000 : 100_000;

    test.each([
      ["share a first part", (at) => ({ a: "x", b: at })],
      ["share nothing", (at) => ({ a: `k${at}`, b: at })],
    ])(`${size} keys that %s are all found, each once`, async (_, make) => {
      await insert(
        plain.pair,
        range(size, (at) => ({ ...make(at), value: at })),
      );
      const order = range(size, (at) => (at * 7919) % size);
      const rows = await db.pair.findManyByKey(order.map(make));
      expect(rows.findIndex((row, at) => row.value !== order[at])).toBe(-1);
    });

    test.each([
      ["few", 3, false],
      ["many", 12, true],
    ])(
      "scattered keys get only their rows, with %s under each first part",
      async (_, width, isExact) => {
        const cell = (row, column) => ({
          a: `k${row}`,
          b: row + column,
          value: row * 100 + column,
        });
        await insert(
          plain.pair,
          range(300, (row) => range(width, (column) => cell(row, column))).flat(),
        );
        const keys = range(300, (row) => cell(row, row === 7 ? 50 : 1));
        let rows;
        const sent = await sentBy(async () => (rows = await db.pair.findManyByKey(keys)));
        expect(rows).toEqual(keys.with(7, null));
        expect(sent.some(({ query }) => query.includes(" OR "))).toBe(isExact && !isMongo);
      },
    );

    test("keys scattered over a grid get only their rows, and cost few others", async () => {
      const side = 120;
      const cell = (at) => ({ a: `k${Math.floor(at / side)}`, b: at % side, value: at });
      await insert(plain.pair, range(side * side, cell));
      let fetched = 0;
      const counting = plain
        .$extends({
          query: {
            async $allOperations({ args, query }) {
              const rows = await query(args);
              fetched += rows.length;
              return rows;
            },
          },
        })
        .$extends(byKey());

      const places = fc.sample(fc.noBias(fc.nat(side * side - 1)), { seed: 1, numRuns: 250 });
      const keys = [...new Set(places)].map(cell);
      expect(await counting.pair.findManyByKey(keys)).toEqual(keys);
      expect(fetched).toBeGreaterThan(keys.length);
      expect(fetched).toBeLessThanOrEqual(3 * keys.length);

      const where = { value: { not: keys[5].value } };
      expect(await db.pair.findManyByKey([...keys, { a: "k1", b: side }], { where })).toEqual([
        ...keys.with(5, null),
        null,
      ]);
      // A write never takes a wider filter.
      expect(await db.pair.deleteManyByKey(keys)).toEqual({ count: keys.length });
      expect(await plain.pair.count()).toBe(side * side - keys.length);
    });

    test.each([{ include: { children: true } }, { select: { _count: true } }])(
      "with %j, no row is read that was not asked for",
      async (selection) => {
        const side = 60;
        await insert(
          plain.topic,
          range(side, (id) => ({ id, slug: "root" })),
        );
        const cell = (at) => ({
          id: side + at,
          parentId: Math.floor(at / side),
          slug: `s${at % side}`,
        });
        await insert(plain.topic, range(side * side, cell));
        let fetched = 0;
        async function findMany({ args, query }) {
          const rows = await query(args);
          fetched += rows.length;
          return rows;
        }
        const { topic } = db.$extends({ query: { topic: { findMany } } });
        const diagonal = range(side, (at) => cell(at * side + at));
        await topic.findManyByKeyOrThrow(diagonal, { by: "parentId_slug", ...selection });
        expect(fetched).toBe(side);
      },
    );

    test("a composite relation is included for any number of parents", async () => {
      const count = 2500;
      await insert(
        plain.product,
        range(count, (at) => ({ storeId: 7, sku: `s${at}` })),
      );
      const lines = range(count, (at) => ({
        storeId: 7,
        order: at % 3,
        position: at,
        sku: `s${at}`,
      }));
      await insert(plain.line, lines);
      const include = { product: { include: { lines: true } } };
      const rows = await db.line.findManyByKey(lines, { include });
      expect(rows.map((row) => row.product.lines[0].sku)).toEqual(lines.map((line) => line.sku));
      expect((await db.line.pageByKey({ include, take: 2000 })).rows).toHaveLength(2000);
    });

    test("long lists under several first parts give each row once", async () => {
      const pairs = range(3600, (at) => ({ a: `k${at % 3}`, b: at, value: 0 }));
      await insert(plain.pair, pairs);
      expect(await db.pair.findManyByKey(pairs)).toEqual(pairs);
      const data = { value: { increment: 1 } };
      expect(await db.pair.updateManyByKey(pairs, { data })).toEqual({ count: 3600 });
      expect(await plain.pair.count({ where: { value: 1 } })).toBe(3600);
    });

    test("a long list in where leaves room for the keys", async () => {
      const pairs = range(1500, (b) => ({ a: "x", b, value: b }));
      await insert(plain.pair, pairs);
      const where = { value: { in: range(800, (at) => at) } };
      expect((await db.pair.findManyByKey(pairs, { where })).filter(Boolean)).toHaveLength(800);
    });
  },
  { also: ["MongoDB"] },
);
