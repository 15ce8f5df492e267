import { identity, part } from "to-param";
import { day, grouping } from "to-param/prisma";
import { signedResource, signer } from "to-param/signed";
import { expect, test } from "vitest";
import { Event, Order } from "../../app/generated/identities/index.ts";
import { outcomeOf } from "../db/support/tenants.ts";
import longTarget from "./fixtures/second/long-target.json" with { type: "json" };
import written from "./fixtures/second/written.json" with { type: "json" };
import { paramsAt, shopOn } from "./shop.ts";
import { migratedCopy } from "./support.ts";

const { db, itemRoute, items } = shopOn(migratedCopy("second"));

test("a readable path opens its row, and is written again", async () => {
  const rows = await Promise.all(written.paths.map((path) => items.load(paramsAt(path))));
  expect(rows.map(({ sku }) => sku)).toEqual(["A/B 50%", "v1.2", "茶碗", "TEA-101"]);
  expect(rows.map((row) => itemRoute.path(row))).toEqual(written.paths);
});

test("a former key redirects, of a row and of its parent", async () => {
  const load = (store, sku) => outcomeOf(items.load({ store, sku }));
  expect(await load("harbour-street", "MUG-01")).toBe("307 /shop/harbour-street/MUG-02");
  expect(await load("market-square", "MUG-01")).toBe("307 /shop/old-market/MUG-01");
});

test("a long target that was stored whole redirects, and ends with its row", async () => {
  const product = await db.product.create({ data: longTarget.product });
  await db.formerKey.createMany({ data: longTarget.formerKeys });
  const loading = items.load({ store: "old-market", sku: "POT-01" });
  expect(await outcomeOf(loading)).toBe("307 /shop/old-market/POT-02");
  await items.delete(product);
  await db.product.create({ data: longTarget.product });
  expect(await outcomeOf(items.load({ store: "old-market", sku: "POT-01" }))).toBe(404);
});

test("a list's link opens the page that it led to", async () => {
  async function skusAt(link) {
    const props = {
      params: { store: "harbour-street" },
      searchParams: new URLSearchParams(link),
    };
    return (await items.list(props)).rows.map(({ sku }) => sku);
  }
  expect(await skusAt(written.afterTitle)).toEqual(["v1.2", "MUG-02"]);
  expect(await skusAt(written.afterPrice)).toEqual(["MUG-02", "A/B 50%", "TEA-101"]);
});

test("a cursor of groups leads on from its group", async () => {
  const EventGroup = identity("EventGroup", { source: part.string(), date: part.date() });
  const columns = { source: "source", date: day("occurredAt") };
  const groups = grouping(Event, EventGroup, columns, { sum: ["cost"] });
  const next = async (options) =>
    (await groups.page(db, { ...options, take: 1 })).rows.map(EventGroup.toParam);
  expect(await next({ after: written.afterNewestGroup })).toEqual(["slack-2024-01-02"]);
  expect(await next({ after: written.afterBusiestGroup, orderBy: { count: "desc" } })).toEqual([
    "mail-2024-01-01",
  ]);
});

test("a signed link and a token open their row", async () => {
  const options = {
    secrets: () => ["a secret that is only for this fixture"],
    purpose: "receipt",
    expiresIn: "1d",
  };
  const receipts = signedResource("/receipts/[token]", Order, {
    ...options,
    find: (key) => db.order.findByKey(key),
    state: (order) => order.placedAt,
  });
  const key = { storeId: 7, number: 1001 };
  expect(await receipts.check({ token: written.receipt.split("/")[2] })).toMatchObject({
    row: key,
  });
  expect(signer(Order, options).fromParam(written.token)).toEqual(key);
});
