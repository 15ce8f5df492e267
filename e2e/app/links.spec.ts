import { signedResource } from "to-param/signed";
import { Order } from "../../app/generated/identities";
import { answerTo, expect, submit, testOf } from "../support/test";

const test = testOf("APP");
const once = { tag: "@once" };

test("the shop has readable URLs, and needs no login", async ({ page, open, request, db }) => {
  await open("/shop/market-square");
  await page.getByRole("link", { name: "Half-price sampler" }).click();
  await expect(page).toHaveURL("/shop/market-square/A~2FB%2050~25");
  await page.getByRole("link", { name: "Back to the shop" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Market Square");
  for (const sku of ["v1.2", "new", "茶碗", "A%2FB%2050%25"])
    expect(await answerTo(request, `/shop/harbour-street/${sku}`)).toBe("200");
  await db.product.updateMany({ where: { sku: "v1.2" }, data: { archived: true } });
  expect(await answerTo(request, "/shop/harbour-street/v1.2")).toBe("404");
});

test("a shop's old address redirects, and so do its products'", async ({ page, open, request }) => {
  await open("/stores/7");
  await page.getByLabel("Shop address").fill("Market Square");
  await submit(page, "Move the shop");
  await expect(page.getByLabel("Shop address")).toHaveAccessibleDescription(
    "This is already taken.",
  );
  await page.getByLabel("Shop address").fill(" Café Quay ");
  await submit(page, "Move the shop");
  await expect(page.getByRole("link", { name: "/shop/cafe-quay" })).toBeVisible();
  expect(await answerTo(request, "/shop/harbour-street?sort=title")).toBe(
    "307 /shop/cafe-quay?sort=title",
  );
  expect(await answerTo(request, "/shop/harbour-street/v1.2")).toBe("307 /shop/cafe-quay/v1.2");
});

test("a link as people type or mail it leads to the product", once, async ({ page, request }) => {
  for (const sku of ["mug-01", "MUG-01.", "MUG-01)"]) {
    await page.goto(`/stores/7/products/${sku}`);
    await expect(page).toHaveURL("/stores/7/products/MUG-01");
  }
  const response = await request.get("/stores/7/products/mug-01", { maxRedirects: 0 });
  expect(response.headers()["cache-control"]).toContain("no-store");
});

test("a product is served as JSON, under the same rule as its page", once, async ({ request }) => {
  const response = await request.get("/api/stores/7/products/A~2FB~2050~25");
  expect(await response.json()).toEqual({
    storeId: 7,
    sku: "A/B 50%",
    title: "Half-price sampler",
    price: "8",
    archived: false,
  });
  expect(response.headers()["cache-control"]).toBe("private, no-store");
  const hidden = await request.get("/api/stores/8/products/MUG-01");
  expect([hidden.status(), await hidden.json()]).toEqual([404, { error: "Not found" }]);
});

test("a receipt opens with no login, and says when it has expired", async ({
  page,
  open,
  request,
  db,
}) => {
  await open("/stores/7/orders/1001");
  const link = await page.getByRole("link", { name: "Receipt link" }).getAttribute("href");
  const response = await request.get(link, { headers: { cookie: "editor_of=8" } });
  expect(await response.text()).toContain("Stoneware mug");
  for (const path of [link.replace("7_1001", "8_1001"), "/receipts/7_1001"])
    expect(await answerTo(request, path)).toBe("404");

  const brief = signedResource("/receipts/[token]", Order, {
    find: () => null,
    secrets: () => [process.env.LINK_SECRET],
    purpose: "receipt",
    expiresIn: "0.001s",
    state: (order) => order.placedAt,
  });
  const expired = brief.path(await db.order.findFirst());
  await expect
    .poll(async () => (await request.get(expired)).text())
    .toContain("This link has expired");
});
