import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { day, finders, grouping } from "to-param/prisma";
import { signedResource, signer } from "to-param/signed";
import { describe, expect, test } from "vitest";
import * as today from "../../app/generated/identities/extension.ts";
import * as todaysIds from "../../app/generated/identities/index.ts";
import { outcomeOf } from "../db/support/tenants.ts";
import * as released from "./fixtures/second/identities/extension.ts";
import * as releasedIds from "./fixtures/second/identities/index.ts";
import written from "./fixtures/second/written.json" with { type: "json" };
import { migratedCopy } from "./support.ts";

const client = migratedCopy("second");

test("the released database keeps every row through the migrations", async () => {
  const models = ["event", "store", "product", "order", "orderLine", "pin", "formerKey"];
  const counts = await Promise.all(models.map((model) => client[model].count()));
  expect(counts).toEqual([7, 2, 10, 1, 1, 1, 2]);
  expect(await client.$queryRaw`PRAGMA foreign_key_check`).toEqual([]);
});

describe.each([
  ["the release's generated code", released, releasedIds],
  ["today's generated code", today, todaysIds],
])("with %s", (_, { byKey }, { Event, Order, Product, Store }) => {
  const db = client.$extends(byKey());
  const history = { model: "formerKey", lasting: { product: "uid" } };
  const find = finders(db, { store: () => ({}), product: "store" }, { history });
  const itemRoute = route("/shop/[store]", Store.by.slug, { readable: true }).nest(
    "/[sku]",
    Product,
  );
  const sorts = { title: { title: "asc" }, price: { price: "desc" } };
  const items = resource(itemRoute, find.product({ sorts }));

  test("a readable path opens its row, and is written again", async () => {
    const rows = await Promise.all(
      written.paths.map((path) =>
        items.load({ store: path.split("/")[2], sku: path.split("/")[3] }),
      ),
    );
    expect(rows.map(({ sku }) => sku)).toEqual(["A/B 50%", "v1.2", "茶碗", "TEA-101"]);
    expect(rows.map((row) => itemRoute.path(row))).toEqual(written.paths);
  });

  test("a former key redirects, of a row and of its parent", async () => {
    const load = (store, sku) => outcomeOf(items.load({ store, sku }));
    expect(await load("harbour-street", "MUG-01")).toBe("307 /shop/harbour-street/MUG-02");
    expect(await load("market-square", "MUG-01")).toBe("307 /shop/old-market/MUG-01");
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
});
