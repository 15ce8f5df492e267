import { expect, FORBIDDEN, NOT_FOUND, setCookie, testOfServer } from "../support/test.ts";
import { doubleClick, repeatNextPost } from "./repeat-post.ts";

// Its database is not reset between tests, so each leaves the seed's rows as they were.
const test = testOfServer("PRISMA_8");

const itemsOf = (page, list) => page.getByRole("list", { name: list }).getByRole("listitem");
const click = (page, name) => page.getByRole("button", { name }).click();

async function send(page, button, slug) {
  await page.getByLabel("Name").fill(slug);
  await click(page, button);
}

test("a list is sorted and paged", async ({ page, open }) => {
  await open("/acme");
  await expect(itemsOf(page, "Projects")).toHaveText([
    "api",
    "billing",
    "docs",
    "mobile",
    "search",
  ]);
  await page.getByRole("link", { name: "Sort by newest" }).click();
  await expect(itemsOf(page, "Projects")).toHaveText(["api", "status", "docs", "search", "mobile"]);
  await page.getByRole("link", { name: "Next" }).click();
  await expect(itemsOf(page, "Projects")).toHaveText(["billing", "website"]);
});

test("a group has a page, with its own org's rows alone", async ({ page, open, baseURL }) => {
  await setCookie(page, baseURL, "user", "guest");
  await open("/acme");
  await expect(itemsOf(page, "Days")).toHaveText([
    "2026-01-03: 1 started",
    "2026-01-02: 3 started",
    "2026-01-01: 3 started",
  ]);
  await page.getByRole("link", { name: "2026-01-01" }).click();
  await expect(page).toHaveURL("/acme/activity/2026-01-01");
  await expect(itemsOf(page, "Projects")).toHaveText(["billing", "mobile", "website"]);
});

test("each user reaches only their own orgs", async ({ page, open }) => {
  const paths = ["/globex", "/globex/website", "/globex/activity/2026-01-01"];
  const statuses = () =>
    Promise.all(paths.map(async (path) => (await page.request.get(path)).status()));
  await open("/");
  await expect(page.getByRole("listitem")).toHaveText(["acme"]);
  expect(await statuses()).toEqual([404, 404, 404]);
  await click(page, "Switch to guest");
  await expect(page.getByRole("listitem")).toHaveText(["acme", "globex"]);
  expect(await statuses()).toEqual([200, 200, 200]);
});

test("a project is created, renamed and deleted", async ({ page, open }) => {
  await open("/acme");
  await send(page, "Add a project", "website");
  await expect(page.locator("form output")).toHaveText("This is already taken.");
  await send(page, "Add a project", "shop");
  await expect(page).toHaveURL("/acme/shop");

  await send(page, "Rename", "store");
  await expect(page).toHaveURL("/acme/store");
  await open("/acme/shop");
  await expect(page).toHaveURL("/acme/store");

  await click(page, "Delete");
  await expect(page).toHaveURL("/acme");
  for (const path of ["/acme/shop", "/acme/store"])
    expect((await page.request.get(path)).status()).toBe(404);
});

test("a reader has no forms, and can't send one", async ({ page, open, baseURL }) => {
  await open("/acme/website");
  await setCookie(page, baseURL, "user", "guest");
  await send(page, "Rename", "mine");
  // Without JavaScript the answer is the reader's own page, which has no form.
  const refused = page.getByText(FORBIDDEN).or(page.getByRole("link", { name: "Orgs of guest" }));
  await expect(refused.first()).toBeVisible();
  await open("/acme/website");
  await expect(page).toHaveURL("/acme/website");
  await expect(page.locator("main form")).toHaveCount(0);
});

test("a double click on any form has one effect, and no error", async ({
  page,
  open,
  javaScriptEnabled,
}) => {
  await open("/acme");
  for (const [button, slug, path] of [
    ["Add a project", "twice", "/acme/twice"],
    ["Rename", "double", "/acme/double"],
    ["Delete", undefined, "/acme"],
    ["Switch to guest", undefined, "/"],
  ]) {
    if (slug) await page.getByLabel("Name").fill(slug);
    await repeatNextPost(page);
    await doubleClick(page, button, javaScriptEnabled);
    await expect(page).toHaveURL(path);
    await expect(page.locator("main :is(output, [role=alert]):not(:empty)")).toHaveCount(0);
  }
  await expect(page.getByRole("link", { name: "Orgs of guest" })).toBeVisible();
  expect((await page.request.get("/acme/double")).status()).toBe(404);
});

test.describe("a stale tab", () => {
  /** Opens the page's URL in a second tab, and sends a form there. */
  async function sendElsewhere(page, button, slug) {
    const other = await page.context().newPage();
    await other.goto(page.url());
    await (slug ? send(other, button, slug) : click(other, button));
    await expect(other).not.toHaveURL(page.url());
    await other.close();
  }

  test.beforeEach(async ({ page, open }) => {
    await open("/acme");
    await send(page, "Add a project", "draft");
    await expect(page).toHaveURL("/acme/draft");
  });

  test("does not undo a rename, and deletes its renamed project", async ({ page }) => {
    await sendElsewhere(page, "Rename", "theirs");
    await send(page, "Rename", "ours");
    await expect(page.getByText("Someone else renamed this first")).toBeVisible();
    await expect(page.getByRole("heading")).toHaveText("acme / theirs");

    await sendElsewhere(page, "Rename", "final");
    await click(page, "Delete");
    await expect(page).toHaveURL("/acme");
    expect((await page.request.get("/acme/final")).status()).toBe(404);
  });

  test("can't rename a project that is gone", async ({ page, errors, javaScriptEnabled }) => {
    await sendElsewhere(page, "Delete");
    await send(page, "Rename", "ours");
    await expect(
      page.getByText(javaScriptEnabled ? NOT_FOUND : "There is no such page"),
    ).toBeVisible();
    if (!javaScriptEnabled) expect(errors.splice(0).join()).toContain("status of 404");
  });

  test("is told of a name that was taken meanwhile", async ({ page, open, failed }) => {
    await click(page, "Delete");
    await expect(page).toHaveURL("/acme");
    await sendElsewhere(page, "Add a project", "draft");
    await page.getByLabel("Name").fill("draft");
    await failed("Add a project", "This is already taken.");
    await open("/acme/draft");
    await click(page, "Delete");
    await expect(page).toHaveURL("/acme");
  });

  test("deletes a project that is gone without an error", async ({ page }) => {
    await sendElsewhere(page, "Delete");
    await click(page, "Delete");
    await expect(page).toHaveURL("/acme");
  });
});
