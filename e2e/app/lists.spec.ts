import { expect, testOf } from "../support/test";

const test = testOf("APP");

test("products have a search and a total", async ({ page, open, javaScriptEnabled }) => {
  await open("/stores/7?sort=price");
  await expect(page.getByRole("heading", { name: "Products (30)" })).toBeVisible();
  await page.getByRole("link", { name: "Next" }).click();
  await expect(page.locator("tbody a")).toHaveCount(10);
  async function search(text) {
    await page.getByRole("searchbox").fill(text);
    if (!javaScriptEnabled) await page.getByRole("button", { name: "Search" }).click();
  }
  await search(" tea no. 12");
  await expect(page.locator("tbody a")).toHaveText(
    [121, 122, 123, 124, 120, 125].map((n) => `TEA-${n}`),
  );
  await expect(page.getByRole("heading", { name: "Products (6)" })).toBeVisible();
  await search("%");
  await expect(page.locator("tbody a")).toHaveText(["A/B 50%"]);
  await search("nothing");
  await page.getByRole("link", { name: "Show all" }).click();
  await expect(page).toHaveURL("/stores/7?sort=price");
  await expect(page.getByRole("searchbox")).toHaveValue("");
});

test(
  "a product leads to the previous and the next of its store",
  { tag: "@once" },
  async ({ page, open }) => {
    await open("/stores/7/products/MUG-01");
    await page.getByRole("link", { name: "Previous: Half-price sampler" }).click();
    await expect(page).toHaveURL("/stores/7/products/A~2FB~2050~25");
    await expect(page.locator("a[rel]")).toHaveText(["Next: Stoneware mug"]);
    await open("/stores/7/products/~E8~8C~B6~E7~A2~97");
    await expect(page.locator("a[rel]")).toHaveText(["Previous: Pour-over kettle"]);
  },
);

test("Previous and Next follow the list's order and search", async ({ page, open }) => {
  const neighbours = page.locator("a[rel]");
  await open("/stores/7?sort=-price");
  await page.getByRole("link", { name: "v1.2" }).click();
  await expect(neighbours).toHaveText(["Next: Matcha bowl"]);
  await neighbours.click();
  await expect(neighbours).toHaveText(["Previous: Pour-over kettle", "Next: Stoneware mug"]);

  await open("/stores/7?q=kettle");
  await page.getByRole("link", { name: "v1.2" }).click();
  await expect(page.getByRole("heading", { name: "Pour-over kettle" })).toBeVisible();
  await expect(neighbours).toHaveCount(0);

  await open("/stores/7/products/MUG-01?sort=junk&q=nothing");
  await expect(page.getByRole("heading", { name: "Stoneware mug" })).toBeVisible();
  await expect(neighbours).toHaveCount(0);
});

test(
  "a store's orders and products are paged apart",
  { tag: "@once" },
  async ({ page, open, db }) => {
    await db.order.createMany({
      data: [3, 4, 5, 6].map((n) => ({ storeId: 7, number: 1000 + n, placedAt: new Date(0) })),
    });
    await open("/stores/7");
    const [orders, products] = [
      page.getByRole("link", { name: /^Order/ }),
      page.locator("tbody a"),
    ];
    await page.getByLabel("Pages of orders").getByText("Next").click();
    await expect(orders).toHaveText(["Order 1006"]);
    await expect(products).toHaveCount(20);
    await page.getByLabel("Pages of products").getByText("Next").click();
    await expect(products).toHaveCount(10);
    await expect(orders).toHaveText(["Order 1006"]);
  },
);

for (const [from, path, id] of [
  ["an order line", "/stores/7/orders/1002/lines/3", "product_7_--E8--8C--B6--E7--A2--97"],
  ["a pin", "/pins", "product_7_TEA-124"],
  [
    "an event group",
    "/event_groups/DENVER~20INTL~20AIRPORT-1999-08-10",
    "event_group_DENVER--20INTL--20AIRPORT_1999-08-10",
  ],
]) {
  test(`${from} links to a row in a list, which is marked and scrolled to`, async ({
    page,
    open,
    db,
  }) => {
    await db.pin.create({ data: { target: "product--7_TEA-124" } });
    await db.event.create({
      data: { source: "DENVER INTL AIRPORT", occurredAt: new Date("1999-08-10"), title: "" },
    });
    await page.setViewportSize({ width: 800, height: 400 });
    await open(path);
    await page.getByRole("link", { name: /^Show in/ }).click();
    const row = page.locator('tr[aria-current="true"]');
    await expect(row).toHaveId(id);
    await expect(row).toBeInViewport();

    const link = page.url();
    await open("/");
    await open(link);
    await expect(row).toBeInViewport();
    await page.getByRole("link", { name: "Previous" }).click();
    await expect(row).toHaveCount(0);
  });
}
