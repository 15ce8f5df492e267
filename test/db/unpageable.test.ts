import { identity, part } from "to-param";
import { day, grouping, hour } from "to-param/prisma";
import { describe, expect, test } from "vitest";
import { walk } from "./support/events.ts";
import { insert, onEachDatabase, range } from "./support/suite.ts";

// Stored values that a database sorts otherwise than it compares, and reads that must stay bounded.

const ORDERS = ["asc", "desc"];

onEachDatabase(({ db, plain, ids, name, provider, sentBy }) => {
  const store = (count, make) =>
    insert(
      plain.note,
      range(count, (id) => ({ id, text: "", ...make(id) })),
    );
  const idsBy = async (orderBy) =>
    (await walk((cursor) => db.note.pageByKey({ ...cursor, orderBy, take: 3 }))).map((rows) =>
      rows.map(({ id }) => id),
    );
  const groupsBy = (parts, sources, options) =>
    grouping(ids.Note, identity("Group", parts), sources, options);

  describe.runIf(provider === "sqlite").each([
    ["CURRENT_TIMESTAMP", "datetime(at)"],
    ["integers", "unixepoch(at) * 1000"],
    ["a final Z", "replace(at, '+00:00', 'Z')"],
  ])("times that are stored as %s", (_, rewritten) => {
    const at = (id) => new Date(Date.UTC(2024, 0, 1, 1, id));
    const refusal = 'can\'t page by "at", since SQLite holds some of its times in another format';

    test.each(ORDERS)("give each row once or name the cause, %s", async (order) => {
      await store(30, (id) => ({ at: at(id) }));
      const sound = await idsBy({ at: order });
      await plain.$executeRawUnsafe(`UPDATE Note SET at = ${rewritten}`);
      await expect(idsBy({ at: order }).catch((error) => error.message)).resolves.toSatisfy(
        (answer) => answer.includes(refusal) || answer.join() === sound.join(),
      );
    });

    test.each(ORDERS)("name the cause in a key and in a group, %s", async (order) => {
      await insert(
        plain.reading,
        range(30, (id) => ({ id, at: at(id) })),
      );
      await store(30, (id) => ({ at: at(id) }));
      for (const table of ["Note", "Reading"])
        await plain.$executeRawUnsafe(`UPDATE ${table} SET at = ${rewritten}`);
      const groups = groupsBy({ at: part.datetime() }, { at: "at" });
      await expect(
        walk((cursor) => db.reading.pageByKey({ ...cursor, order, take: 12 })),
      ).rejects.toThrow(refusal);
      await expect(
        walk((cursor) => groups.page(db, { ...cursor, order, take: 3 })),
      ).rejects.toThrow(refusal);
    });
  });

  test.each(ORDERS)(
    "texts that share 1,100 characters give each row once or name the cause, %s",
    async (order) => {
      await store(20, (id) => ({ text: "50%_\\".repeat(220) + (((id * 7) % 20) + 10) }));
      const sorted = range(20, (rank) => (rank * 3) % 20);
      const refusal = expect.stringContaining(
        '"text", since some values share their first 256 characters',
      );
      const expected = order === "asc" ? sorted : sorted.toReversed();
      expect(await idsBy({ text: order }).catch((error) => error.message)).toEqual(
        provider === "mysql" ? refusal : [expected, expected],
      );
    },
  );

  test.skipIf(provider === "postgresql")("a text with a NUL names the cause", async () => {
    await store(9, (id) => ({ text: `${id}\0${id}` }));
    await expect(idsBy({ text: "asc" })).rejects.toThrow('"text", since a row\'s text holds a NUL');
  });

  describe.runIf(provider === "postgresql").each(["NaN", "Infinity", "-Infinity"])(
    "%s",
    (value) => {
      test.each(["ratio", "weight"])("in the column %s names the cause", async (field) => {
        await store(9, (id) => ({ [field]: id }));
        await plain.$executeRawUnsafe(`UPDATE "Note" SET ${field} = '${value}' WHERE id > 1`);
        await expect(idsBy({ [field]: "desc" })).rejects.toThrow(
          `"${field}", since a row holds ${value}. Store null`,
        );
      });
    },
  );

  test("a sum of floats that differs in its last digits between reads gives each group once", async () => {
    await store(60, (id) => ({ tenant: id % 20, ratio: 0.1 * (id % 4) + 0.7 }));
    // As PostgreSQL's parallel workers do, which add a large table up in another order each time.
    let reads = 0;
    const groupBy = async ({ args, query }) =>
      (await query(args)).map((one) => ({
        ...one,
        _sum: { ratio: one._sum.ratio * (1 + ((reads++ % 7) - 3) * 1e-15) },
      }));
    const unsteady = db.$extends({ query: { note: { groupBy } } });
    const groups = groupsBy({ tenant: part.int() }, { tenant: "tenant" }, { sum: ["ratio"] });
    const pages = await walk((cursor) =>
      groups.page(unsteady, { ...cursor, orderBy: { sum: { ratio: "desc" } }, take: 3 }),
    );
    const expected = range(20, (at) => 19 - at).sort((a, b) => (b % 4) - (a % 4));
    expect(pages.map((all) => all.map(({ tenant }) => tenant))).toEqual([expected, expected]);
  });

  test.runIf(name === "SQLite")("the top groups by a sum are read a batch at a time", async () => {
    await plain.$executeRawUnsafe(
      "WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s LIMIT 110000) INSERT INTO Note (id, tenant, text, weight) SELECT n, n, '', n * 7919 % 110000 FROM s",
    );
    const sizes = [];
    async function groupBy({ args, query }) {
      const results = await query(args);
      sizes.push(results.length);
      return results;
    }
    const groups = groupsBy({ tenant: part.int() }, { tenant: "tenant" }, { sum: ["weight"] });
    const { rows } = await groups.page(db.$extends({ query: { note: { groupBy } } }), {
      orderBy: { sum: { weight: "desc" } },
      take: 3,
    });
    expect(rows.map(({ sum }) => sum.weight)).toEqual([109_999, 109_998, 109_997]);
    expect(sizes).toEqual([50_000, 50_000, 10_000]);
  });

  test("a having that no group meets stops at maxBuckets", async () => {
    await store(200, (id) => ({ at: new Date(Date.UTC(2024, 0, id)) }));
    const days = groupsBy({ date: part.date() }, { date: day("at") }, { maxBuckets: 10 });
    const sent = await sentBy(() =>
      expect(days.page(db, { having: { count: { gt: 1 } } })).rejects.toThrow(
        "more than 10 buckets",
      ),
    );
    expect(sent).toHaveLength(12);
    expect((await days.page(db, { having: { count: 1 }, take: 30 })).rows).toHaveLength(30);
  });

  test.runIf(provider === "sqlite")(
    "a bucket's or a cursor's bound comes before the caller's, so that SQLite seeks to it",
    async () => {
      await store(3, (id) => ({ at: new Date(Date.UTC(2024, 0, 1, id)) }));
      const where = { at: { gte: new Date("2000-01-01") } };
      const { next } = await db.note.pageByKey({ orderBy: { at: "asc" }, take: 1 });
      const [, ...sent] = await sentBy(async () => {
        await groupsBy({ at: part.datetime() }, { at: hour("at") }).page(db, { where, take: 1 });
        await db.note.pageByKey({ where, orderBy: { at: "asc" }, after: next });
      });
      expect(sent.map(({ params }) => JSON.parse(params)[0].slice(0, 4))).toEqual([
        "2024",
        "2024",
        "2024",
      ]);
    },
  );

  test.runIf(provider === "mysql").each(ORDERS)(
    "a deep page of one large tenant seeks in its index, %s",
    async (order) => {
      await store(20_000, (id) => ({
        tenant: id % 20 ? 1 : 2,
        at: new Date(Date.UTC(2024, 0, 1, 0, id)),
      }));
      await plain.$executeRawUnsafe("ANALYZE TABLE Note");
      const args = { where: { tenant: 1 }, orderBy: { at: order } };
      const { rows, next } = await db.note.pageByKey({ ...args, take: 10_000 });
      const [{ query, params }] = await sentBy(async () => {
        const [{ id }] = (await db.note.pageByKey({ ...args, after: next })).rows;
        expect(Math.abs(id - rows.at(-1).id)).toBe(1);
      });
      const [plan] = await plain.$queryRawUnsafe(`EXPLAIN ${query}`, ...JSON.parse(params));
      expect(Object.values(plan)).toContain("range");
      expect(Object.values(plan).join()).not.toContain("filesort");
    },
  );
});
