import { beforeAll, describe, expect, test } from "vitest";
import { copyOf } from "./support.ts";

/** The names of the columns of each of the app's tables. */
async function columnsOf(client) {
  const found = await client.$queryRaw`
    SELECT t.name AS tableName, c.name AS columnName
    FROM sqlite_master t, pragma_table_info(t.name) c
    WHERE t.type = 'table' AND t.name NOT IN ('_prisma_migrations', 'sqlite_sequence')`;
  const columns = {};
  for (const { tableName, columnName } of found) (columns[tableName] ??= []).push(columnName);
  return columns;
}

/** Every row, with each value as an SQL literal, so that a change of its type shows too. */
async function contentsOf(client, columns) {
  const contents = {};
  for (const [table, names] of Object.entries(columns)) {
    const values = names.map((name) => `quote(t."${name}") AS "${name}"`);
    const order = names.map((_, at) => at + 1);
    contents[table] = await client.$queryRawUnsafe(
      `SELECT ${values.join()} FROM "${table}" t ORDER BY ${order.join()}`,
    );
  }
  return contents;
}

describe.each([
  ["first", { Event: 5, Store: 2, Product: 11, Order: 4, OrderLine: 12, Pin: 2 }],
  ["second", { Event: 7, Store: 2, Product: 10, Order: 1, OrderLine: 1, Pin: 1, FormerKey: 2 }],
  ["third", { Event: 2, Store: 3, Product: 12, Order: 1, OrderLine: 2, Pin: 1, FormerKey: 13 }],
])("the %s release's database", (release, counts) => {
  const { client, migrate } = copyOf(release);
  let columns, before;
  beforeAll(async () => {
    columns = await columnsOf(client);
    before = await contentsOf(client, columns);
    await migrate();
  });

  test("keeps every value of every row through the migrations", async () => {
    const lengths = Object.entries(before).map(([table, rows]) => [table, rows.length]);
    expect(Object.fromEntries(lengths)).toEqual(counts);
    expect(await contentsOf(client, columns)).toEqual(before);
    expect(await client.$queryRaw`PRAGMA foreign_key_check`).toEqual([]);
  });

  test("would not pass with one value changed", async () => {
    const undo = new Error("Roll back.");
    const changing = client.$transaction(async (tx) => {
      await tx.$executeRaw`UPDATE Product SET price = price + 1 WHERE rowid = 1`;
      const { Product, ...others } = await contentsOf(tx, columns);
      expect(Product).toHaveLength(counts.Product);
      expect(Product).not.toEqual(before.Product);
      expect(before).toMatchObject(others);
      throw undo;
    });
    await expect(changing).rejects.toBe(undo);
  });
});
