import fc from "fast-check";
import { part } from "to-param";
import { day, hour, InvalidCursorError } from "to-param/prisma";
import { describe, expect, test } from "vitest";
import { isFullSweep } from "../support/sweep.ts";
import {
  comparing,
  eventGroupings,
  events,
  orderByOf,
  orders,
  storeEvents,
  walk,
  withMongoAverages,
} from "./support/events.ts";
import { LIMITED, onEachDatabase, range } from "./support/suite.ts";

const seeded = { seed: 14, numRuns: isFullSweep ? 80 : 15 };
onEachDatabase(
  ({ isMongo, db, plain, ids, provider, sentBy }) => {
    const store = (all) => storeEvents(plain, all);
    const compareBy = comparing(provider);

    test("random orders with ties and nulls give each row once, both ways", async () => {
      const fields = ["source", "status", "urgent", "at", "dueAt", "cost", "amount"];
      await fc.assert(
        fc.asyncProperty(
          events,
          orders(fields, isMongo),
          fc.integer({ min: 1, max: 6 }),
          async (all, terms, take) => {
            const expected = (await store(all)).sort(compareBy(terms)).map(({ id }) => ({ id }));
            const args = { orderBy: orderByOf(terms), select: { id: true } };
            expect(
              await walk((cursor) => db.event.pageByKey({ ...args, ...cursor, take })),
            ).toEqual([expected, expected]);
            const batched = [];
            for await (const rows of db.event.batchesByKey({ ...args, size: take }))
              batched.push(...rows);
            expect(batched).toEqual(expected);
          },
        ),
        seeded,
      );
    });

    test("no row is skipped or repeated while others come and go", async () => {
      await store(range(6, (at) => ({ status: "OPEN", at: new Date(0), cost: at >> 1 })));
      const page = (after) => db.event.pageByKey({ orderBy: { cost: "desc" }, take: 3, after });
      const first = await page();
      await plain.event.deleteMany({ where: { id: { in: [3, 5] } } });
      await plain.event.create({ data: { id: 9, status: "OPEN", at: new Date(0), cost: 5 } });
      expect(
        [first, await page(first.next)].flatMap(({ rows }) => rows.map((row) => row.id)),
      ).toEqual([5, 4, 3, 2, 1, 0]);
    });

    test("a page by time is one query, and is right in a long tie and after a deleted row", async () => {
      await store(range(30, (at) => ({ status: "OPEN", at: new Date(at < 20 ? 0 : at >> 1) })));
      const page = (cursor) => db.event.pageByKey({ orderBy: { at: "asc" }, take: 3, ...cursor });
      const all = range(30, (at) => at);
      expect((await walk(page)).map((rows) => rows.map(({ id }) => id))).toEqual([all, all]);

      const { next: after } = await page({ take: 23 });
      expect(await sentBy(() => page({ after }))).toHaveLength(1);
      await plain.event.delete({ where: { id: 22 } });
      expect((await page({ after })).rows.map(({ id }) => id)).toEqual([23, 24, 25]);
    });

    test("a cursor in key order is a param, and each order refuses the others'", async () => {
      await store(
        range(3, (cost) => ({ status: "OPEN", at: new Date(0), cost, source: "茶".repeat(150) })),
      );
      const next = async (orderBy) => (await db.event.pageByKey({ orderBy, take: 1 })).next;
      expect([await next(undefined), await next({ id: "asc" })]).toEqual(["0", "0"]);
      const after = await next({ cost: "asc" });
      expect(await next({ source: "asc" })).toMatch(/^[\w~-]+$/);
      for (const orderBy of [undefined, { cost: "desc" }, { tenant: "asc" }]) {
        await expect(db.event.pageByKey({ orderBy, after })).rejects.toThrow(InvalidCursorError);
      }
    });

    test.each([
      [{ orderBy: { store: { name: "asc" } } }, "it is a relation"],
      [{ orderBy: { meta: "asc" } }, "it is Json"],
      [{ orderBy: { titel: "asc" } }, "there is no such column"],
      [{ orderBy: { title: "up" } }, 'the order is "up"'],
      [{ orderBy: { title: "asc" }, order: "asc" }, "not both"],
      [{ skip: 5 }, '"skip" is not an option'],
    ])("%j is refused", async (args, message) => {
      await expect(db.product.pageByKey(args)).rejects.toThrow(message);
    });

    describe.skipIf(provider === "sqlite" || isMongo)("times with microseconds", () => {
      const quoted = provider === "mysql" ? "Reading" : '"Reading"';
      const time = (micros) =>
        micros === null ? "NULL" : `'2024-01-01 00:00:30.${String(micros).padStart(6, "0")}'`;
      async function storeReadings(all) {
        await plain.reading.deleteMany();
        const values = all.map(
          ({ at, seen, label }, id) =>
            `(${time(at)}, ${id}, ${label ? `'${label}'` : "NULL"}, ${time(seen)})`,
        );
        await plain.$executeRawUnsafe(
          `INSERT INTO ${quoted} (at, id, label, seen) VALUES ${values.join()}`,
        );
        return plain.reading.findMany();
      }
      const micros = fc.constantFrom(61_000, 61_001, 61_789, 61_999, 62_000, 62_500, 70_000);
      const readings = fc.array(
        fc.record({
          at: micros,
          seen: fc.option(micros),
          label: fc.constantFrom(null, "a", "A", "b"),
        }),
        { minLength: 5, maxLength: 20 },
      );

      test("count a whole millisecond as one value, in any place of the order", async () => {
        await fc.assert(
          fc.asyncProperty(
            fc.noBias(readings),
            orders(["at", "seen", "label"]),
            fc.integer({ min: 1, max: 5 }),
            async (all, terms, take) => {
              const rows = await storeReadings(all);
              // MariaDB holds the two spellings equal.
              const folded = rows.map((row) => ({
                ...row,
                label: provider === "mysql" ? (row.label?.toLowerCase() ?? null) : row.label,
              }));
              const expected = folded.sort(compareBy(terms)).map(({ id }) => ({ id }));
              const args = { by: "id", orderBy: orderByOf(terms), select: { id: true }, take };
              expect(await walk((cursor) => db.reading.pageByKey({ ...args, ...cursor }))).toEqual([
                expected,
                expected,
              ]);
            },
          ),
          { ...seeded, numRuns: seeded.numRuns * 2 },
        );
      });

      test.each(["asc", "desc"])("in the key give each row once, %s", async (order) => {
        await storeReadings(range(5, () => ({ at: 61_789, seen: null })));
        const [forwards] = await walk((cursor) =>
          db.reading.pageByKey({ order, take: 2, ...cursor }),
        );
        expect(forwards.map((row) => row.id)).toEqual(
          order === "asc" ? [0, 1, 2, 3, 4] : [4, 3, 2, 1, 0],
        );
      });

      test.runIf(provider === "postgresql")(
        "that alone tell two keys apart are an error",
        async () => {
          await plain.$executeRawUnsafe('DROP INDEX IF EXISTS "Reading_id_key"');
          await plain.$executeRawUnsafe(
            `INSERT INTO "Reading" (at, id) VALUES (${time(61_001)}, 1), (${time(61_002)}, 1)`,
          );
          await expect(db.reading.pageByKey({ take: 1 })).rejects.toThrow(
            "less than the millisecond",
          );
        },
      );
    });

    describe("groups", () => {
      const { groupingOf, groupings, orderBy, having, timeZone, source } = eventGroupings(ids);

      test("in any order, with having, are those of the rows in memory, both ways", async () => {
        await fc.assert(
          fc.asyncProperty(
            events,
            fc.constantFrom(...groupings),
            fc.record({ orderBy, having, timeZone }),
            fc.integer({ min: 1, max: 4 }),
            async (all, groups, options, take) => {
              const inMemory = groups.from(await store(all), options);
              const expected = isMongo ? withMongoAverages(inMemory) : inMemory;
              expect(
                await walk((cursor) => groups.page(db, { ...options, ...cursor, take })),
              ).toEqual([expected, expected]);
            },
          ),
          { ...seeded, numRuns: seeded.numRuns * 3 },
        );
      });

      const row = (at, more) => ({ status: "OPEN", at: new Date(at), ...more });

      test("are sorted by a total or by their parts", async () => {
        const rows = await store([
          row(0, { source: "a", tenant: 1 }),
          row(0, { source: "b", tenant: 1 }),
          row(0, { source: "b", tenant: 2 }),
          row(0, { source: "c", cost: 1 }),
        ]);
        const [groups] = groupings;
        for (const [orderBy, sources] of [
          [{ count: "desc" }, "bca"],
          [{ count: "asc" }, "acb"],
          [{ sum: { cost: "desc" } }, "cba"],
          [{ avg: { tenant: "desc" } }, "bca"],
          [{ source: "desc" }, "cba"],
        ]) {
          const found = [groups.from(rows, { orderBy }), (await groups.page(db, { orderBy })).rows];
          expect(found.map((all) => all.map((group) => group.source).join(""))).toEqual([
            sources,
            sources,
          ]);
        }
        expect((await groups.find(db, ["b", false])).avg).toEqual({ tenant: 1.5 });
        await expect(groups.page(db, { orderBy: { sum: { id: "asc" } } })).rejects.toThrow(
          "names none of its totals",
        );
        await expect(groups.page(db, { skip: 1 })).rejects.toThrow('"skip" is not an option');
      });

      test("the largest comes first, though its key is the last of more than a page", async () => {
        await store(["a", "a", "b", "c", "d"].map((name) => row(0, { source: name })));
        const { rows } = await groupings[0].page(db, { orderBy: { count: "desc" }, take: 1 });
        expect(rows).toMatchObject([{ source: "a", count: 2 }]);
      });

      const hours = groupingOf({ at: part.datetime() }, { at: hour("at") });
      test.each([
        ["America/New_York", "2024-11-03", ["05:10", "06:10", "06:50"], { "05:00": 1, "06:00": 2 }],
        ["Asia/Kolkata", "2024-01-01", ["05:29", "05:30", "06:29"], { "04:30": 1, "05:30": 2 }],
        [
          "Australia/Lord_Howe",
          "2024-10-05",
          ["15:29", "15:30", "15:59", "16:00"],
          { "14:30": 1, "15:30": 2, "16:00": 1 },
        ],
      ])("an hour in %s follows its clocks", async (timeZone, date, times, counts) => {
        const rows = await store(times.map((time) => row(`${date}T${time}Z`)));
        const { rows: groups } = await hours.page(db, { timeZone, order: "asc" });
        expect(
          Object.fromEntries(
            groups.map(({ at, count }) => [at.toISOString().slice(11, 16), count]),
          ),
        ).toEqual(counts);
        expect(await hours.series(db, { timeZone, from: rows[0].at, to: rows.at(-1).at })).toEqual(
          groups,
        );
        expect(await hours.find(db, hours.keyOf(rows[0], { timeZone }), { timeZone })).toEqual(
          groups[0],
        );
      });

      const days = groupingOf({ source, date: part.date() }, { source: "source", date: day("at") });

      test("a series has every bucket, and stops at its limit", async () => {
        const rows = await store([
          row("2024-01-01", { source: "a" }),
          row("2024-01-01", { source: "b" }),
          row("2024-01-03", { cost: 2 }),
        ]);
        const between = { from: "2023-12-31", to: new Date("2024-01-03T12:00Z") };
        const series = await days.series(db, between);
        expect(series.map(({ date, count, sum }) => [date, count, sum.cost])).toEqual([
          ["2023-12-31", 0, null],
          ["2024-01-01", 2, null],
          ["2024-01-02", 0, null],
          ["2024-01-03", 1, 2],
        ]);
        expect(await days.series(rows, between)).toEqual(series);
        expect(groupings[1].keyOf(rows[0])).toEqual({
          $identity: "Group",
          source: "a",
          date: "2023-12-31",
        });
        await expect(days.series(db, { ...between, from: "2020-01-01" })).rejects.toThrow(
          "more than 1000 buckets",
        );
        await expect(days.page(db, { orderBy: { count: "desc" }, maxBuckets: 2 })).rejects.toThrow(
          "more than 2 buckets",
        );
      });

      // MariaDB's driver reads the year 1 as 2001, before any grouping sees it.
      test.each([
        ["Europe/Paris", "9999-12-31T23:59:59Z", "9999-12-31"],
        ...(provider === "sqlite"
          ? [["America/New_York", "0001-01-01T00:00:00Z", "0001-01-01"]]
          : []),
      ])(
        "a row at the end of time in %s falls in the last day that a key can name",
        async (timeZone, at, date) => {
          await store([row(at), row("2024-01-01T12:00Z")]);
          const [groups] = await walk((cursor) => days.page(db, { timeZone, take: 1, ...cursor }));
          expect(groups.map((group) => group.date)).toEqual(
            expect.arrayContaining([date, "2024-01-01"]),
          );
          expect(await days.find(db, [null, date], { timeZone })).toMatchObject({ count: 1 });
        },
      );

      test.skipIf(provider === "mysql")("a cursor is taken however long its value", async () => {
        await store(["一", "二"].map((letter) => row(0, { source: letter.repeat(1900) })));
        const [groups] = await walk((cursor) => days.page(db, { take: 1, ...cursor }));
        expect(groups).toHaveLength(2);
      });

      test("a large take reads no more rows than a small one", async () => {
        await store(range(300, (at) => row((at % 3) * 86_400_000)));
        const sent = await sentBy(() => days.page(db, { take: 1e6 }));
        const seeks = sent.filter(({ query }) => !query.includes("GROUP BY"));
        expect(seeks.map(({ params }) => params.includes("1000001"))).toEqual(
          seeks.map(() => false),
        );
      });
    });
  },
  { also: LIMITED },
);
