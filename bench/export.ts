import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { csvOf } from "../app/api/csv.ts";
import { adapterFor, createTables, startSqlite } from "../test/support/databases.ts";
import { generateInto } from "../test/support/prisma-cli.ts";

const MODELS = `
model Shop {
  id    Int    @id
  items Item[]
}

model Item {
  shopId Int
  number Int
  title  String
  shop   Shop   @relation(fields: [shopId], references: [id])
  @@id([shopId, number])
}`;

/** Each shop's id is also its number of items. */
const [FEW, MANY] = [10_000, 1_000_000];

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** The most that the process holds, in MB, at 20 points of one export. */
async function memoryOfExport(items, id) {
  const columns = { Number: ({ number }) => String(number), Title: ({ title }) => title };
  let [batches, most] = [0, 0];
  for await (const _ of csvOf(items.batches({ under: { shop: { id } } }), columns)) {
    if (++batches % (id / 500 / 20)) continue;
    collectGarbage();
    const { heapUsed, external } = process.memoryUsage();
    most = Math.max(most, (heapUsed + external) / 2 ** 20);
  }
  if (batches !== id / 500 + 1) throw new Error(`The export of ${id} rows had ${batches} parts.`);
  return most;
}

export default async function* exporting() {
  const { database, stop } = startSqlite();
  const folder = `${import.meta.dirname}/generated/export`;
  await generateInto(folder, database.provider, MODELS);
  await createTables(database, `${folder}/schema.prisma`);
  const { PrismaClient } = await import(`${folder}/client/client.ts`);
  const { byKey } = await import(`${folder}/identities/extension.ts`);
  const { Item } = await import(`${folder}/identities/index.ts`);
  const db = new PrismaClient({ adapter: adapterFor(database) }).$extends(byKey());
  try {
    for (const id of [FEW, MANY]) {
      await db.shop.create({ data: { id } });
      await db.$executeRaw`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${id})
        INSERT INTO Item (shopId, number, title) SELECT ${id}, i, 'Item ' || i FROM n`;
    }
    const find = finders(db, { shop: () => ({ id: { gt: 0 } }), item: "shop" });
    const items = resource(Item, find.item());
    await memoryOfExport(items, FEW);
    const [theirs, ours] = [await memoryOfExport(items, FEW), await memoryOfExport(items, MANY)];
    const work = "Memory of a CSV export of 1,000,000 rows";
    yield { work, beside: "10,000 rows", ours, theirs, unit: "MB", atMost: 1.1, isHeadline: true };
  } finally {
    await db.$disconnect();
    stop();
  }
}
