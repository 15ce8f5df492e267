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
  await expect(page.getByLabel("Year")).toHaveValue("2024");
  await page.getByLabel("Year").fill("2001");
  await page.getByRole("button", { name: "Filter" }).click();
  await expect(heading(page)).toHaveText("Event groups in 2001");
  await page.goBack();
  await expect(heading(page)).toHaveText("Event groups in 2024");
  await expect(page.getByLabel("Year")).toHaveValue("2024");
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

test(
  "titles sort in any case, and a second click turns the order",
  once,
  async ({ page, open, db }) => {
    const data = ["Zebra", "apple"].map((title) => ({ storeId: 7, sku: title, title, price: 1 }));
    await db.product.createMany({ data });
    await open("/stores/7");
    for (const [first, order] of [
      ["apple", "ascending"],
      ["Zebra", "descending"],
    ]) {
      await page.getByRole("link", { name: "Title" }).click();
      await expect(page.locator("tbody a").first()).toHaveText(first);
      await expect(page.locator("th[aria-sort]")).toHaveAttribute("aria-sort", order);
    }
  },
);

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
