import { expect, testOf } from "../support/test";

const test = testOf("APP");
const once = { tag: "@once" };
const heading = (page) => page.getByRole("heading", { level: 1 });

test("a filter keeps the period of the bar that was opened", async ({ page, open }) => {
  await open("/event_groups?month=2002-06");
  const source = "LOS ANGELES INTL";
  await page.getByLabel("Source").selectOption(source);
  await page.getByRole("button", { name: "Filter" }).click();
  await expect(page).toHaveURL(/source=LOS/);
  await expect(page.locator("tbody td:first-child").first()).toHaveText(source);
  await expect(heading(page)).toHaveText("Event groups in 2002-06");
  await page.getByRole("link", { name: "Show all dates" }).click();
  await expect(heading(page)).toHaveText("Event groups");
});

test("the year box says what the list shows, also after Back", async ({ page, open }) => {
  await open("/event_groups?sort=busiest&sort=busiest");
  await expect(page.getByText("ranked within one year")).toBeVisible();
  await expect(page.getByPlaceholder("2024")).toHaveValue("");
  await page.getByLabel("Year").fill("2001");
  await page.getByRole("button", { name: "Filter" }).click();
  await expect(heading(page)).toHaveText("Event groups in 2001");
  await page.goBack();
  await expect(heading(page)).toHaveText("Event groups in 2024");
  await expect(page.getByPlaceholder("2024")).toHaveValue("");
});

test("a filter after a sort by count shows that source's busiest days", async ({ page, open }) => {
  await open("/event_groups?sort=busiest");
  await page.getByLabel("Source").selectOption("MEMPHIS INTL");
  await page.getByRole("button", { name: "Filter" }).click();
  await expect(heading(page)).toHaveText("Event groups in 2002");
  await expect(page.locator("tbody td:first-child").first()).toHaveText("MEMPHIS INTL");
  await expect(page.locator("th[aria-sort]")).toHaveText("Events");
});

test("the controls say what the list shows, whatever the query", async ({ page, open }) => {
  await open("/event_groups?source=memphis+intl");
  await expect(page.getByText("No events match.")).toBeVisible();
  await expect(page.getByLabel("Source")).toHaveValue("memphis intl");

  await page.getByLabel("Source").selectOption("");
  await page.getByLabel("Year").fill("02001");
  await page.getByRole("button", { name: "Filter" }).click();
  await expect(heading(page)).toHaveText("Event groups in 2001");
  await expect(page.getByLabel("Year")).toHaveValue("2001");

  await open("/event_trends?source=slack&source=MEMPHIS+INTL&by=week&by=month");
  await expect(page.getByLabel("Source")).toHaveValue("slack");
  await expect(page.getByLabel("Period")).toHaveValue("week");
  await expect(page.locator("tbody td")).toHaveText(["2024-01-01", "3"]);
});

test("any day names its week", once, async ({ page, open }) => {
  await open("/event_groups?week=2024-01-03");
  await expect(heading(page)).toHaveText("Event groups in the week of 2024-01-01");
  await expect(page.locator("tbody tr")).toHaveCount(2);
});

test("no month is missing between two pages of trends", once, async ({ page, open, db }) => {
  const everyThird = Array.from({ length: 20 }, (_, at) => new Date(Date.UTC(2010, at * 3)));
  await db.event.createMany({
    data: everyThird.map((occurredAt) => ({ source: "rare", title: "", occurredAt })),
  });
  await open("/event_trends?source=rare");
  const months = page.locator("tbody td:first-child");
  await expect(months.last()).toHaveText("2010-05");
  await page.getByRole("link", { name: "Next" }).click();
  await expect(months).toHaveText(["2010-04", "2010-03", "2010-02", "2010-01"]);
});

test("customers get a plain header, and a changed receipt link says so", async ({
  page,
  errors,
}) => {
  await page.goto("/shop/harbour-street");
  await expect(page.getByRole("banner")).toHaveText("to-param");
  expect((await page.goto("/receipts/junk")).status()).toBe(404);
  await expect(heading(page)).toHaveText("This link is not valid");
  await expect(page.getByRole("banner")).toHaveText("to-param");
  expect(errors.splice(0).filter((error) => !error.includes("404"))).toEqual([]);
});

test(
  "a screen of 320 px shows whole words, and needs no scrolling sideways",
  once,
  async ({ page, open }) => {
    await page.setViewportSize({ width: 320, height: 640 });
    for (const path of [
      "/event_groups",
      "/event_groups/slack-2024-01-01",
      "/stores/7",
      "/stores/7/orders/1001",
      "/shop/harbour-street",
    ]) {
      await open(path);
      const faults = await page.locator("main").evaluate((main) => {
        const broken = [];
        const texts = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
        for (let node; (node = texts.nextNode());) {
          if (node.parentElement.closest(".keys, code")) continue;
          for (const { 0: word, index } of node.data.matchAll(/[a-z]+/gi)) {
            const range = new Range();
            range.setStart(node, index);
            range.setEnd(node, index + word.length);
            if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1)
              broken.push(word);
          }
        }
        return { broken, overflow: main.scrollWidth - main.clientWidth };
      });
      expect(faults, path).toEqual({ broken: [], overflow: 0 });
    }
  },
);

test("a long word pushes nothing off a screen of 320 px", once, async ({ page, open, db }) => {
  const [long, sku] = ["W".repeat(120), "W".repeat(64)];
  const mug = { storeId: 7, sku: "MUG-01" };
  await db.product.updateMany({ where: mug, data: { sku, title: long, price: "9999999.99" } });
  await db.orderLine.updateMany({ data: { description: long } });
  await db.store.update({ where: { id: 7 }, data: { name: long, slug: sku.toLowerCase() } });
  await db.event.updateMany({ where: { source: "slack" }, data: { source: long, title: long } });
  await db.pin.create({ data: { target: `product--7_${sku}` } });
  await page.setViewportSize({ width: 320, height: 640 });
  const overflow = () =>
    page.locator("html, main").evaluateAll((all) => all.map((one) => one.scrollWidth));
  for (const path of [
    "/pins",
    "/stores",
    "/stores/7?sort=-price",
    `/stores/7/products/${sku}`,
    "/stores/7/products/TEA-125",
    "/stores/7/orders/1001",
    "/stores/7/orders/1001/lines/1",
    `/shop/${sku.toLowerCase()}`,
    "/event_groups",
    `/event_groups/${long}-2024-01-01`,
    `/stores/7/products/${sku}/edit`,
  ]) {
    await open(path);
    expect.soft(await overflow(), path).toEqual([320, 320]);
  }

  await db.product.updateMany({ where: { sku }, data: { title: `M${long}` } });
  await page.getByLabel("Title").fill("Short");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("Someone else has changed this")).toBeVisible();
  expect(await overflow()).toEqual([320, 320]);
});
