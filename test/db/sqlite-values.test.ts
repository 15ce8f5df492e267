import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { finders, grouping } from "to-param/prisma";
import { expect, test } from "vitest";
import { insert, onEachDatabase, range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

const only = ({ provider }) => provider === "sqlite";

onEachDatabase(
  ({ db, plain, ids }) => {
    const Source = identity("Source", { source: part.string() });
    const amount = ["amount"];
    const sources = grouping(
      ids.Event,
      Source,
      { source: "source" },
      { sum: amount, avg: amount, min: amount, max: amount },
    );

    test("a Decimal total keeps its fraction after a whole one", async () => {
      const amounts = range(700, (at) => [10, 2.75, 2, -0.5, 10.25][at % 5]);
      const rows = amounts.map((one, id) => ({
        id,
        source: `s${1000 + id}`,
        amount: one,
        status: "OPEN",
        at: new Date(0),
      }));
      await insert(plain.event, rows);
      const totals = ({ sum, avg, min, max }) =>
        [sum, avg, min, max].map((one) => Number(one.amount));
      const expected = amounts.map((one) => [one, one, one, one]);
      expect((await sources.page(db, { take: 700 })).rows.map(totals)).toEqual(expected);
      expect((await sources.findMany(db, rows.slice(0, 2))).map(totals)).toEqual(
        expected.slice(0, 2),
      );
      const [greatest] = (await sources.page(db, { orderBy: { sum: { amount: "desc" } } })).rows;
      expect(Number(greatest.sum.amount)).toBe(10.25);
    });
  },
  { only, intMode: "bigint" },
);

onEachDatabase(
  ({ db, plain, ids }) => {
    const key = { at: new Date("2024-01-31T09:30:00Z"), id: 1 };
    const readings = resource(
      route("/readings/[id]", ids.Reading),
      finders(db, { reading: () => ({}) }).reading(),
    );
    const load = (row) => readings.load({ params: { id: ids.Reading.toParam(row) } });

    test.each([
      "'2024-01-31 09:30:00'",
      "'2024-01-31T09:30:00.000Z'",
      "'2024-01-31T09:30:00Z'",
      "'2024-01-31T09:30:00+00:00'",
      String(+key.at),
    ])("a key whose time is stored as %s is refused, and not called missing", async (stored) => {
      await plain.$executeRawUnsafe(`INSERT INTO Reading (at, id) VALUES (${stored}, 1)`);
      const { reading } = db;
      for (const query of [
        () => reading.findByKey(key),
        () => reading.findByKeyOrThrow(key),
        () => reading.findManyByKey([key]),
        () => reading.updateByKey(key, { data: { label: "x" } }),
        () => reading.upsertByKey(key, { create: {}, update: {} }),
        () => reading.deleteManyByKey([key]),
        () => load(key),
      ])
        await expect(query()).rejects.toThrow(`Reading: can't look up by "at", since SQLite holds`);
      expect(await plain.reading.findMany({ select: { label: true } })).toEqual([{ label: null }]);
    });

    test("among times in the adapter's format, a miss is a miss", async () => {
      await plain.reading.create({ data: key });
      const others = [-1, 1, 1000].map((step) => ({ id: 1, at: new Date(+key.at + step) }));
      expect(await db.reading.findManyByKey(others)).toEqual([null, null, null]);
      expect(await db.reading.deleteManyByKey(others)).toEqual({ count: 0 });
      expect(await outcomeOf(load(others[0]))).toBe(404);
      expect(await db.reading.updateByKey(key, { data: { label: "x" } })).toMatchObject(key);
    });
  },
  { only, also: ["D1"] },
);
