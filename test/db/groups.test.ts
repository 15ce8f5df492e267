import fc from "fast-check";
import { identity, part } from "to-param";
import { day, grouping, InvalidCursorError, month, week, year } from "to-param/prisma";
import { expect, test } from "vitest";
import { STATUS_ORDER } from "./support/schema.ts";
import { LIMITED, insert, onEachDatabase, range } from "./support/suite.ts";

const Daily = identity("Daily", { source: part.string().nullable(), date: part.date() });

onEachDatabase(
  ({ isMongo, db, plain, ids, provider, sentBy }) => {
    const daily = grouping(ids.Event, Daily, { source: "source", date: day("at") });
    const create = (events) =>
      insert(
        plain.event,
        events.map((event, id) => ({
          id,
          status: "OPEN",
          source: "a",
          ...event,
          at: new Date(event.at),
        })),
      );
    const counts = async (groups, options) =>
      (await groups.page(db, options)).rows.map((row) => [row.date, row.count]);

    test("a group can be paged, found and filtered", async () => {
      await create(
        ["2024-01-01T00:00Z", "2024-01-01T23:59:59.999Z", "2024-01-02T00:00Z"].map((at) => ({
          at,
        })),
      );
      const group = { $identity: "Daily", source: "a", date: "2024-01-01", count: 2 };
      expect(await daily.page(db, { take: 1, order: "asc" })).toEqual({
        rows: [group],
        next: "a-2024-01-01",
        previous: null,
      });
      expect(await daily.find(db, ["a", "2024-01-01"])).toEqual(group);
      expect(await daily.findMany(db, [["b", "2024-01-01"], group, ["a\0", "2024-01-01"]])).toEqual(
        [null, group, null],
      );
      expect(await daily.find(db, group, { where: { OR: [] } })).toBeNull();
      expect(await plain.event.count({ where: daily.where(group) })).toBe(2);
      await expect(daily.page(db, { after: "junk" })).rejects.toThrow(InvalidCursorError);
      await expect(daily.page(db, { timeZone: "Mars/Base" })).rejects.toThrow("not a time zone");
      await expect(daily.page(db, { where: { tenant: undefined } })).rejects.toThrow(
        "is undefined",
      );
      expect(() => daily.from([{ source: "a", at: "2024-01-01" }])).toThrow("Pass a Date");
      await expect(daily.page(plain)).rejects.toThrow("extends byKey()");
    });

    test.each([
      ["America/New_York", "2024-03-10", "2024-03-10T05:00Z", "2024-03-11T04:00Z"],
      ["America/New_York", "2024-11-03", "2024-11-03T04:00Z", "2024-11-04T05:00Z"],
      ["America/Sao_Paulo", "2018-11-04", "2018-11-04T03:00Z", "2018-11-05T02:00Z"],
      ["America/Havana", "2023-11-05", "2023-11-05T04:00Z", "2023-11-06T05:00Z"],
      ["Pacific/Apia", "2011-12-31", "2011-12-30T10:00Z", "2011-12-31T10:00Z"],
      ["Asia/Kathmandu", "2024-01-01", "2023-12-31T18:15Z", "2024-01-01T18:15Z"],
    ])("in %s, %s runs from %s to %s", async (timeZone, date, start, end) => {
      await create([start, end].flatMap((at) => [{ at: Date.parse(at) - 1 }, { at }]));
      const found = await counts(daily, { timeZone });
      expect(found.map(([, count]) => count)).toEqual([1, 2, 1]);
      expect(found[1][0]).toBe(date);
      expect(daily.where(["a", date], { timeZone }).at).toEqual({
        gte: new Date(start),
        lt: new Date(end),
      });
    });

    test('null, "" and "null" are three groups, with three params and ids', async () => {
      await create([null, "", "null"].map((source) => ({ source, at: "2024-01-01" })));
      const { rows } = await daily.page(db);
      expect(rows.map(Daily.toParam)).toEqual(
        ["~null", "~empty", "null"].map((one) => `${one}-2024-01-01`),
      );
      expect(new Set(rows.map((row) => Daily.domId(row))).size).toBe(3);
      expect(await daily.findMany(db, rows)).toEqual(rows);
    });

    test.runIf(provider !== "sqlite" && !isMongo)("a date column has no time zone", async () => {
      const byDay = grouping(ids.Event, identity("D", { date: part.date().nullable() }), {
        date: day("day"),
      });
      await create([{ at: 0, day: new Date("2024-01-01") }, { at: 0 }]);
      expect(await counts(byDay, { timeZone: "America/Los_Angeles" })).toEqual([
        ["2024-01-01", 1],
        [null, 1],
      ]);
    });

    test.runIf(provider !== "sqlite")(
      "a stored day gives the top groups in one query",
      async () => {
        const stored = identity("Daily", {
          source: part.string().nullable(),
          date: part.date().nullable(),
        });
        const byDay = grouping(ids.Event, stored, { source: "source", date: "day" });
        await create(
          ["2024-01-01", "2024-01-02", "2024-01-02"].map((at) => ({ at, day: new Date(at) })),
        );
        const top = () => byDay.page(db, { orderBy: { count: "desc" } });
        expect((await top()).rows.map(stored.toParam)).toEqual(["a-2024-01-02", "a-2024-01-01"]);
        // MongoDB is first asked whether a row lacks either of the two optional fields.
        expect(await sentBy(top)).toHaveLength(isMongo ? 3 : 1);
      },
    );

    test("a key that no group can have is not found", async () => {
      const Weekly = identity("Weekly", { tenant: part.int(), date: part.date() });
      const weekly = grouping(ids.Event, Weekly, { tenant: "tenant", date: week("at") });
      await create([{ at: "2024-01-02" }]);
      expect((await weekly.find(db, [1, "2024-01-01"])).count).toBe(1);
      for (const key of [
        [1, "2024-01-02"],
        [2 ** 40, "2024-01-01"],
        [1, "0001-01-01"],
        [1, "9999-12-27"],
      ]) {
        expect(await weekly.find(db, key, { timeZone: "Asia/Tokyo" })).toBeNull();
      }
      expect(await plain.event.count({ where: weekly.where([1, "2024-01-02"]) })).toBe(0);
    });

    test("the client's own extensions apply", async () => {
      await create([
        { at: "2024-01-01" },
        { at: "2024-01-01", tenant: 2 },
        { at: "2024-02-01", tenant: 2 },
      ]);
      const $allOperations = ({ args, query }) =>
        query({ ...args, where: { ...args.where, tenant: 1 } });
      const tenant = db.$extends({ query: { event: { $allOperations } } });
      expect((await daily.page(tenant)).rows).toMatchObject([{ date: "2024-01-01", count: 1 }]);
      expect(await daily.find(tenant, ["a", "2024-02-01"])).toBeNull();
    });

    test.skipIf(isMongo)(
      "the database groups, in a number of queries that follows the page",
      async () => {
        await create(range(3000, (at) => ({ at: at * 3_600_000, source: `s${at % 5}` })));
        const sent = await sentBy(() => daily.page(db, { take: 10 }));
        expect(sent.length).toBeLessThanOrEqual(6);
        expect(sent.filter(({ query }) => !query.includes("LIMIT"))).toEqual([]);
        expect(sent.some(({ query }) => query.includes("GROUP BY"))).toBe(true);
      },
    );

    // The wall clock's date, by another route than the library's.
    const local = (at, timeZone) => at.toLocaleDateString("sv", { timeZone });
    const monday = (date) => {
      const at = new Date(date);
      while (at.getUTCDay() !== 1) at.setUTCDate(at.getUTCDate() - 1);
      return at.toISOString().slice(0, 10);
    };
    const buckets = {
      day: [day, part.date(), (date) => date],
      week: [week, part.date(), monday],
      month: [month, part.month(), (date) => date.slice(0, 7)],
      year: [year, part.int(), (date) => Number(date.slice(0, 4))],
    };
    const columns = {
      source: part.string().nullable(),
      status: part.enum(STATUS_ORDER[provider]),
      urgent: part.boolean(),
    };
    const instant = fc
      .tuple(fc.constantFrom("2023-12-30", "2024-03-09", "2024-03-30"), fc.nat(4 * 96), fc.nat(1))
      .map(([start, quarters, early]) => new Date(Date.parse(start) + quarters * 900_000 - early));
    const event = fc.record({
      source: fc.constantFrom(null, "", "B", "a", "é"),
      status: fc.constantFrom("OPEN", "DONE", "BLOCKED"),
      urgent: fc.boolean(),
      tenant: fc.constantFrom(1, 1, 2),
      at: instant,
      dueAt: fc.option(instant, { freq: 3 }),
      cost: fc.option(fc.integer({ min: -9, max: 9 })),
      amount: fc.constantFrom(0.25, 1.5, -2),
    });
    const shape = fc
      .record({
        fields: fc.shuffledSubarray(Object.keys(columns)),
        unit: fc.constantFrom(null, ...Object.keys(buckets)),
        column: fc.constantFrom("at", "dueAt"),
        timeZone: fc.constantFrom("UTC", "America/New_York", "Europe/Berlin", "Pacific/Kiritimati"),
        order: fc.constantFrom("asc", "desc"),
        take: fc.integer({ min: 1, max: 8 }),
      })
      .filter(({ fields, unit }) => fields.length > 0 || unit !== null);

    test("random tables group as they do in memory", async () => {
      const table = fc.array(event, { maxLength: 30, size: "max" });
      await fc.assert(
        fc.asyncProperty(table, shape, async (events, { fields, unit, column, ...options }) => {
          const [bucket, periodPart, periodOf] = buckets[unit] ?? [];
          const parts = Object.fromEntries(fields.map((field) => [field, columns[field]]));
          const sources = Object.fromEntries(fields.map((field) => [field, field]));
          if (unit) [parts.period, sources.period] = [periodPart.nullable(), bucket(column)];
          const Group = identity("Group", parts);
          const groups = grouping(ids.Event, Group, sources, {
            sum: ["cost", "amount"],
            min: ["at"],
            max: ["cost"],
          });
          await plain.event.deleteMany();
          await create(events);
          const where = { tenant: 1 };

          const paged = [];
          let after;
          do {
            const page = await groups.page(db, { ...options, where, after });
            paged.push(...page.rows);
            after = page.next;
          } while (after);

          const rows = await plain.event.findMany({ where });
          const tallies = {};
          for (const row of rows) {
            const period = unit && row[column] && periodOf(local(row[column], options.timeZone));
            const param = Group.toParam({ ...row, period });
            tallies[param] = (tallies[param] ?? 0) + 1;
          }
          expect(Object.fromEntries(paged.map((one) => [Group.toParam(one), one.count]))).toEqual(
            tallies,
          );
          expect(paged).toEqual(groups.from(rows, options));
          expect(await groups.findMany(db, paged, { ...options, where })).toEqual(paged);
        }),
        { seed: 11, numRuns: 60 },
      );
    });
  },
  { also: LIMITED },
);
