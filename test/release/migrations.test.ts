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

// No release's database has such titles, so each copy gets them before it is migrated.
const ADDED = [
  ["CRÈME_1", "Éclair 100%"],
  ["ø\\2", "Straße in Łódź"],
];

const FOLDED = {
  CRÈME_1: "CREME＿1",
  "Éclair 100%": "ECLAIR 100％",
  "ø\\2": "O＼2",
  "Straße in Łódź": "STRASSE IN LODZ",
  "A/B 50%": "A/B 50％",
};

describe.each([
  ["first", { Event: 5, Store: 2, Product: 13, Order: 4, OrderLine: 12, Pin: 2 }],
  ["second", { Event: 7, Store: 2, Product: 12, Order: 1, OrderLine: 1, Pin: 1, FormerKey: 2 }],
  ["third", { Event: 2, Store: 3, Product: 14, Order: 1, OrderLine: 2, Pin: 1, FormerKey: 13 }],
])("the %s release's database", (release, counts) => {
  const { client, migrate } = copyOf(release);
  let columns, before;
  beforeAll(async () => {
    for (const [sku, title] of ADDED) {
      await client.$executeRaw`
        INSERT INTO Product (storeId, sku, uid, title, price) VALUES (7, ${sku}, ${sku}, ${title}, 1)`;
    }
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

  test("gets a folded SKU and title for every product", async () => {
    const products = await client.product.findMany();
    const folded = (text) => FOLDED[text] ?? text.toUpperCase();
    expect(products).toHaveLength(counts.Product);
    expect(products.map(({ foldedSku, foldedTitle }) => [foldedSku, foldedTitle])).toEqual(
      products.map(({ sku, title }) => [folded(sku), folded(title)]),
    );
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
