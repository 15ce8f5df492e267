import { expect, expectNotFoundInPlace, testOf } from "../support/test";

const test = testOf("APP");
const once = { tag: "@once" };

for (const path of [
  "/event_groups?source=DALLAS%2FFORT+WORTH+INTL+ARPT",
  "/event_groups/slack-2024-01-01",
  "/event_trends",
  "/stores/7",
  "/stores/7?after=7_TEA-120",
  "/stores/7/orders/1001",
]) {
  test(`${path} has selectable rows, unique ids, and fits a phone`, async ({ page, open }) => {
    await page.setViewportSize({ width: 360, height: 740 });
    await open(path);
    const found = await page.evaluate(() => ({
      rows: [...document.querySelectorAll("tbody tr")].map(
        (row) => document.querySelector("#" + row.id) === row,
      ),
      ids: [...document.querySelectorAll("[id]")].map((element) => element.id),
      labels: [...document.querySelectorAll("label")].map((label) => Boolean(label.control)),
      width: document.documentElement.scrollWidth,
    }));
    expect(new Set(found.rows)).toEqual(new Set([true]));
    expect(new Set(found.labels)).toEqual(new Set([true]));
    expect(found.ids).toEqual([...new Set(found.ids)]);
    expect(found.width).toBe(360);
  });
}

test("a malformed or unknown param is a 404", once, async ({ request }) => {
  const junk = [
    "nope",
    "a%b",
    "%FF",
    "%00",
    "~00",
    "~FF",
    "~null",
    "1.5",
    "1e3",
    "2147483648",
    "9".repeat(400),
    "__proto__",
  ];
  const starts = [
    "/event_groups/",
    "/stores/",
    "/stores/7/products/",
    "/stores/7/orders/",
    "/stores/7/orders/1001/lines/",
    "/shop/",
    "/shop/harbour-street/",
  ];
  const paths = [
    ...starts.flatMap((start) => junk.map((end) => start + end)),
    ...["slack-2024-02-30", "slack-2024-01-02", "slack-9999-12-31", "a~00-0001-01-01"].map(
      (id) => `/event_groups/${id}`,
    ),
    "/stores/7/products/MUG-01/a%b",
  ];
  for (const path of paths) expect.soft((await request.get(path)).status(), path).toBe(404);
});

test("a bad cursor gives the first page", once, async ({ request }) => {
  for (const list of ["/event_groups", "/event_trends", "/stores/7"]) {
    const rowsOf = async (path) =>
      (await (await request.get(path)).text()).match(/<tr id="[^"]+"/g);
    expect(await rowsOf(`${list}?after=junk`)).toEqual(await rowsOf(list));
  }
});

test("the not-found page offers a way back", async ({ page, errors }) => {
  await page.goto("/stores/7/products/nope");
  await expect(page.getByRole("link", { name: "Back to the start" })).toBeVisible();
  expect(errors.splice(0).join()).toContain("404");
});

test(
  "a failure shows the error page, which can try again",
  { tag: "@js-only" },
  async ({ page, db, errors }) => {
    await db.$executeRaw`ALTER TABLE Pin RENAME TO Missing`;
    await page.goto("/pins").finally(() => db.$executeRaw`ALTER TABLE Missing RENAME TO Pin`);
    await page.getByRole("button", { name: "Try again" }).click();
    await expect(page.getByText("Nothing is pinned.")).toBeVisible();
    expect(errors.splice(0)).not.toEqual([]);
  },
);

test("a button shows that its action is pending", { tag: "@js-only" }, async ({ page, open }) => {
  await open("/event_groups/slack-2024-01-01");
  const held = new Promise((hold) => void page.route("**/slack-2024-01-01", hold, { times: 1 }));
  const button = page.getByRole("button", { name: "Mark reviewed" });
  await button.click();
  await expect(button).toHaveAttribute("aria-busy", "true");
  await (await held).continue();
  await expect(button).toHaveAttribute("aria-busy", "false");
});

test("other spellings are redirected once", once, async ({ request }) => {
  for (const [from, to] of [
    ["/stores/007/products/v1.2/edit?tab=a", "/stores/7/products/v1~2E2/edit?tab=a"],
    ["/stores/7/products/A%2FB%2050%25", "/stores/7/products/A~2FB~2050~25"],
    ["/stores/07/products/new", "/stores/7/products/new"],
  ]) {
    const response = await request.get(from, { maxRedirects: 0 });
    expect([response.status(), response.headers().location]).toEqual([308, to]);
    expect((await request.get(to, { maxRedirects: 0 })).status()).toBe(200);
  }
});

test("a group can be reached and reviewed by keyboard", async ({
  page,
  open,
  javaScriptEnabled,
}) => {
  async function tabTo(locator) {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press("Tab");
      if (await locator.evaluate((element) => element === document.activeElement)) break;
    }
    await page.keyboard.press("Enter");
  }
  await open("/event_groups");
  await tabTo(page.locator("#event_group_slack_2024-01-01 a"));
  await expect(page).toHaveURL("/event_groups/slack-2024-01-01");
  await tabTo(page.getByRole("button", { name: "Mark reviewed" }));
  await expect(page.getByText("Reviewed", { exact: true })).toHaveCount(3);
  if (javaScriptEnabled)
    await expect(page.getByRole("button", { name: "Mark reviewed" })).toBeFocused();
});

test("the server does not fetch its not-found page from itself", once, ({ request }) =>
  expectNotFoundInPlace(request, "/stores/7/products/nope"),
);
