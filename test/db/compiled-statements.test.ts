import { identity, part } from "to-param";
import { day, grouping } from "to-param/prisma";
import { describe, expect, test } from "vitest";
import { generated, range } from "./support/suite.ts";

// These databases are not run. A driver adapter records what Prisma compiles, and finds no rows.
function recorder(provider, statements, adapterName = "recorder") {
  const record = (result) => async (statement) => {
    statements.push(statement);
    return result;
  };
  const queryable = {
    provider,
    adapterName,
    queryRaw: record({ columnNames: [], columnTypes: [], rows: [] }),
    executeRaw: record(0),
  };
  const mark = (sql) => () => record()({ sql, args: [] });
  const startTransaction = async () => {
    await mark("BEGIN")();
    const options = { usePhantomQuery: true };
    return { ...queryable, options, commit: mark("COMMIT"), rollback: mark("ROLLBACK") };
  };
  return { ...queryable, connect: async () => ({ ...queryable, startTransaction, dispose() {} }) };
}

describe.each([
  { provider: "sqlserver", driver: "sqlserver", limit: 2100, limited: /FETCH NEXT/ },
  { provider: "cockroachdb", driver: "postgres", limit: 32_767, limited: /LIMIT/ },
  { provider: "sqlite", driver: "sqlite", limit: 100, limited: /LIMIT/, maxParameters: 100 },
])(
  "$provider within $limit parameters",
  async ({ provider, driver, limit, limited, maxParameters }) => {
    const { PrismaClient, byKey, ids } = await generated(provider);
    async function sentBy(work) {
      const statements = [];
      const adapter = recorder(driver, statements);
      await work(new PrismaClient({ adapter }).$extends(byKey({ maxParameters })));
      return statements;
    }
    const where = { note: { in: ["a", "b", "c"] } };
    const shapes = [
      ["shared", range(40_000, (at) => [7, 1, 1e6 + at])],
      ["scattered", range(limit > 3000 ? 10_000 : 3000, (at) => [-at, -at, 1e6 + at])],
    ];

    function expectEachKeyOnce(statements, keys) {
      expect(Math.max(...statements.map(({ args }) => args.length))).toBeLessThanOrEqual(limit);
      const positions = statements.flatMap(({ args }) =>
        args.map(Number).filter((value) => value >= 1e6),
      );
      expect(positions.toSorted((a, b) => a - b)).toEqual(keys.map((key) => key[2]));
    }

    test.each(shapes)("a read of %s keys binds each once", async (_, keys) => {
      expectEachKeyOnce(await sentBy((db) => db.line.findManyByKey(keys, { where })), keys);
    });

    test.each(shapes)("a delete of %s keys is one transaction", async (_, keys) => {
      const statements = await sentBy((db) => db.line.deleteManyByKey(keys, { where }));
      expect(statements.map(({ sql }) => sql.split(" ")[0]).join()).toMatch(
        /^BEGIN(,DELETE)+,COMMIT$/,
      );
      expectEachKeyOnce(statements, keys);
    });

    test("an update binds its data beside the keys", async () => {
      const keys = shapes[0][1].slice(0, 50);
      const [update] = await sentBy((db) => db.line.updateManyByKey(keys, { data: { note: "x" } }));
      expect(update.sql).toMatch(/^UPDATE .* SET .*note.* WHERE .*storeId.*order.*position.* IN /);
      expectEachKeyOnce([update], keys);
    });

    test("a page is a limited range for each part", async () => {
      const statements = await sentBy((db) => db.line.pageByKey({ after: "7_1_2" }));
      const ranges = statements.map(({ sql }) => /(\w+)\W* > /.exec(sql)[1]);
      expect(ranges).toEqual(["position", "order", "storeId"]);
      for (const { sql } of statements) expect(sql).toMatch(limited);
    });

    test("a null part and a group compile", async () => {
      const Daily = identity("Daily", { source: part.string().nullable(), date: part.date() });
      const daily = grouping(ids.Event, Daily, { source: "source", date: day("at") });
      const [slot, group] = await sentBy(async (db) => {
        await db.slot.findByKey(["a", null]);
        await daily.page(db, { after: "a-2024-01-01" });
      });
      expect(slot.sql).toMatch(/label\W* IS NULL/);
      expect(group.sql).toMatch(/COUNT.* >= .* < .* GROUP BY .*source.* ORDER BY/);
    });
  },
);

test("on D1, which refuses transactions, a long write is refused before any statement", async () => {
  const { PrismaClient, byKey } = await generated("sqlite");
  const statements = [];
  const adapter = recorder("sqlite", statements, "@prisma/adapter-d1");
  const { pair } = new PrismaClient({ adapter }).$extends(byKey({ maxParameters: 100 }));
  await expect(pair.deleteManyByKey(range(90, (b) => [`k${b}`, b]))).rejects.toThrow(
    "D1 has no transactions. Nothing was written",
  );
  expect(statements).toEqual([]);
});
