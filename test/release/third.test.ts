import { recordHelpers } from "to-param";
import { expect, test } from "vitest";
import { Product } from "../../app/generated/identities/index.ts";
import { propsOf } from "../db/support/requests.ts";
import { outcomeOf } from "../db/support/tenants.ts";
import written from "./fixtures/third/written.json" with { type: "json" };
import { paramsAt, shopOn } from "./shop.ts";
import { migratedCopy } from "./support.ts";

const { db, shops, items, itemsInKeyOrder } = shopOn(migratedCopy("third"));

async function skusAt(list, { store, link }) {
  const { rows } = await list.list(propsOf(link, { store }), { take: 2 });
  return rows.map(({ sku }) => sku);
}

test.each(Object.entries(written.moves))(
  "a former key that `update` stored redirects: %s",
  async (_, { from, to }) => {
    const params = paramsAt(from);
    expect(await outcomeOf((params.sku ? items : shops).load(params))).toBe(`307 ${to}`);
  },
);

test("the long target is stored in pieces, which its row's delete finds", async () => {
  const { from, to } = written.moves.longTarget;
  const pointer = ":150c9a48a4eebb68a95c37befb5360fa03402737729aca612d428db79b6f9c88:3";
  expect(await db.formerKey.count({ where: { target: pointer } })).toBe(2);
  const row = await items.load(paramsAt(to));
  const data = await db.product.findByKey(row);
  const before = await db.formerKey.findMany();

  await items.delete(row);
  await db.product.create({ data });
  expect(await outcomeOf(items.load(paramsAt(from)))).toBe(404);

  await db.formerKey.deleteMany({ where: { key: { notIn: before.map(({ key }) => key) } } });
  expect(await outcomeOf(items.load(paramsAt(from)))).toBe(`307 ${to}`);
});

test.each(Object.entries(written.links))(
  "a list's link opens the page that it led to: %s",
  async (_, page) => {
    expect(await skusAt(items, page)).toEqual(page.skus);
  },
);

test("so does the link of a list in key order", async () => {
  expect(await skusAt(itemsInKeyOrder, written.inKeyOrder)).toEqual(written.inKeyOrder.skus);
});

test("a stored global param names its row", async () => {
  const { target } = await db.pin.findByKey([1]);
  const key = recordHelpers([Product]).fromGlobalParam(target);
  expect(await db.product.findByKey(key)).toMatchObject({ storeId: 7, sku: "v1.2" });
});
