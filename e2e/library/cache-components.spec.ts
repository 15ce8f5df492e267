import { expect, submit, testOf } from "../support/test";

const test = testOf("CACHED");

test("links get the base path", async ({ page, open }) => {
  await open("/base");
  await expect(page.getByText("By record")).toHaveAttribute("href", "/base/p/8/A~2FB~2050~25");
  await page.getByText("By path").click();
  await expect(page).toHaveURL("/base/p/8/v1~2E2?tab=a");
  await expect(page.getByRole("heading")).toHaveText("Pour-over kettle");
});

test("the proxy keeps the base path", { tag: "@once" }, async ({ request }) => {
  const response = await request.get("/base/p/08/v1.2?tab=a", { maxRedirects: 0 });
  expect([response.status(), response.headers().location]).toEqual([308, "/base/p/8/v1~2E2?tab=a"]);
  expect((await request.get("/base/p/8/a%b")).status()).toBe(404);
});

for (const length of [5, 1100]) {
  test(`the tag refreshes cached data for a key of ${length} characters`, async ({
    page,
    open,
    db,
  }, { project }) => {
    // The cache outlives a test, so each has its own key.
    const sku = project.name.padEnd(length, "x");
    await db.product.create({ data: { storeId: 7, sku, title: "Cached", price: 0 } });
    await open(`/base/p/7/${sku}`);
    await db.product.updateMany({ where: { sku }, data: { title: "Behind the cache" } });
    await open(`/base/p/7/${sku}`);
    await expect(page.getByRole("heading")).toHaveText("Cached");
    await submit(page, "Retitle");
    await expect(page.getByRole("heading")).toHaveText("From a form");
    await open(`/base/p/7/${sku}`);
    await expect(page.getByRole("heading")).toHaveText("From a form");
  });
}

test(
  "a resource and a schema work inside next-safe-action",
  { tag: "@js-only" },
  async ({ page, open }) => {
    await open("/base/p/7/A~2FB~2050~25");
    await submit(page, "Read the key");
    await expect(page.locator("output")).toHaveText("7 and A/B 50%");
    await submit(page, "Read junk");
    await expect(page.locator("output")).toContainText("Not a valid Product param");
    await submit(page, "Retitle safely");
    await expect(page.getByRole("heading")).toHaveText("From a safe action");
  },
);
