import { answerTo, expect, submit, testOf } from "../support/test";

// URLs that are one character away from another product's.

const test = testOf("APP");
const ONCE = { tag: "@once" };
const add = (db, ...skus) =>
  db.product.createMany({ data: skus.map((sku) => ({ storeId: 7, sku, title: sku, price: 1 })) });

test("a key that ends in .RSC opens its own product", ONCE, async ({ page, open, db }) => {
  await db.product.create({ data: { storeId: 7, sku: "MUG-01.RSC", title: "A kit", price: 1 } });
  await open("/shop/harbour-street");
  await page.getByRole("link", { name: "A kit" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("A kit");
  for (const path of [page.url(), "/shop/harbour-street/MUG-01.RSC"]) {
    await open(path);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("A kit");
  }
  expect((await page.request.get("/shop/harbour-street/TEA-101.rsc")).status()).toBe(404);
});

test("an escaped mark is part of the key", ONCE, async ({ request, db }) => {
  const answer = (sku) => answerTo(request, `/stores/7/products/${sku}`);
  await add(db, "KIT", "KIT.");
  expect([await answer("KIT."), await answer("KIT.)"), await answer("KIT).")]).toEqual([
    "307 /stores/7/products/KIT~2E",
    "307 /stores/7/products/KIT~2E",
    "307 /stores/7/products/KIT",
  ]);
  await db.product.deleteMany({ where: { sku: "KIT." } });
  expect([await answer("KIT~2E"), await answer("KIT.")]).toEqual([
    "404",
    "307 /stores/7/products/KIT",
  ]);
});

test("a link to a row of a list follows its rename", ONCE, async ({ page, open, db }) => {
  await add(db, ...Array.from({ length: 40 }, (_, n) => `S${n}`));
  await page.request.patch("/api/stores/7/products/S35", { data: { sku: "S35B" } });
  await open("/stores/7?around=product_7_S35");
  await expect(page.locator('tr[aria-current="true"]')).toContainText("S35B");
});

test("the form of a deleted product says so", async ({ page, open, db, errors }) => {
  await add(db, "GONE");
  await open("/stores/7/products/GONE/edit");
  await db.product.deleteMany({ where: { sku: "GONE" } });
  await submit(page, "Save");
  await expect(page.getByText(/no longer exists|not found/i).first()).toBeVisible();
  errors.splice(0, Infinity, ...errors.filter((error) => !error.includes("status of 404")));
});
