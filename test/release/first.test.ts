import { recordHelpers, route } from "to-param";
import { expect, test } from "vitest";
import { byKey } from "../../app/generated/identities/extension.ts";
import { OrderLine, Product } from "../../app/generated/identities/index.ts";
import { migratedCopy } from "./support.ts";

const db = migratedCopy("first").$extends(byKey({ tag: true }));

test("today's identities write what the release wrote", () => {
  const key = { storeId: 7, sku: "A/B 50%" };
  expect([Product.toParam(key), Product.domId(key), Product.cacheTag(key)]).toEqual([
    "7_A~2FB~2050~25",
    "product_7_A--2FB--2050--25",
    "product--7_A~2FB~2050~25",
  ]);
  expect(route("/stores/[storeId]/products/[id]", Product).path(key)).toBe(
    "/stores/7/products/A~2FB~2050~25",
  );
  expect(OrderLine.parent(key, "product")).toEqual(key);
});

test("a param opens its row, with its relations", async () => {
  const line = await db.orderLine.findByParam("7_1001_2", {
    include: { product: { include: { store: true } } },
  });
  expect(line.product).toMatchObject({ sku: "A/B 50%", store: { name: "Harbour Street" } });
});

test("a stored global param and a cursor lead to rows, which can be written", async () => {
  const { target } = await db.pin.findByKey([1]);
  const pinned = await db.product.findByKey(recordHelpers([Product]).fromGlobalParam(target));
  expect(pinned).toMatchObject({ $identity: "Product", title: "Half-price sampler" });

  const { rows } = await db.product.pageByKey({ after: "7_A~2FB~2050~25", take: 2 });
  expect(rows.map((row) => row.sku)).toEqual(["CUP 2", "MUG-01"]);
  const data = { archived: true };
  expect(await db.product.updateManyByKey(rows, { by: "uid", data })).toEqual({ count: 2 });
});
