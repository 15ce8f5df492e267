import { expect, FORBIDDEN, NOT_FOUND, setCookie, submit, tamper, testOf } from "../support/test";

const test = testOf("APP");

const uidOf = async (db, storeId) =>
  (await db.product.findFirst({ where: { storeId, sku: "MUG-01" } })).uid;
const state = (db) =>
  Promise.all([db.product.findMany(), db.pin.findMany(), db.orderLine.findMany()]);

/** Rewrites what the browser sends, bound arguments included. */
function rewritePosts(page, from, to) {
  return page.route("**/*", (route) => {
    const body = route.request().postData();
    return route.continue(body ? { postData: body.replaceAll(from, to) } : {});
  });
}

test("no cache may keep the 404 of a hidden store", async ({ request }) => {
  const response = await request.get("/stores/8");
  expect([response.status(), response.headers()["cache-control"]]).toEqual([
    404,
    "private, no-store",
  ]);
});

test("a viewer sees a product and has nothing to change it with", async ({
  page,
  open,
  request,
}) => {
  await open("/");
  await page.getByLabel("Stand-in login").selectOption("viewer");
  await submit(page, "Switch");
  await expect(page.locator(".cards a")).toHaveCount(2);
  await open("/stores/8/products/MUG-01");
  await expect(page.getByRole("heading", { name: "Stoneware mug" })).toBeVisible();
  await expect(page.locator("main form, main a[href$=edit]")).toHaveCount(0);
  const headers = { cookie: "editor_of=viewer" };
  expect((await request.get("/stores/8/products/MUG-01/edit", { headers })).status()).toBe(404);
});

for (const [path, button] of [
  ["/stores/7/products/MUG-01/edit", "Save"],
  ["/stores/7/products/MUG-01/edit", "Delete for good"],
  ["/stores/7/products/MUG-01", "Pin"],
  ["/stores/7/orders/1001", "Set"],
  ["/stores/7", "Archive selected"],
]) {
  test(`a viewer who has an editor's form can't ${button}`, async ({
    page,
    open,
    failed,
    db,
    baseURL,
    javaScriptEnabled,
    errors,
  }) => {
    const before = await state(db);
    await open(path);
    if (button === "Save") await page.getByLabel("Title").fill("Changed");
    if (button === "Set") await page.getByLabel("Quantity of line 1").fill("9");
    if (button === "Archive selected") await page.getByLabel("Select MUG-01").check();
    if (button === "Delete for good") await page.getByText("Delete this product").click();
    await setCookie(page, baseURL, "editor_of", "viewer");
    // Without JavaScript the page is drawn again, and a viewer's has no form to show a message in.
    await (javaScriptEnabled ? failed(button, FORBIDDEN) : submit(page, button));
    if (!javaScriptEnabled) errors.length = 0;
    expect(await state(db)).toEqual(before);
  });
}

test.describe("one store's editor can't reach another's", () => {
  test("by URL", async ({ request }) => {
    for (const path of ["", "/products/MUG-01", "/products/MUG-01/edit", "/orders/1001/lines/1"]) {
      expect((await request.get(`/stores/7${path}`)).status()).toBe(200);
      expect((await request.get(`/stores/8${path}`)).status()).toBe(404);
    }
  });

  test("by a hidden field", async ({ page, open, failed, db }) => {
    const before = await state(db);
    await open("/stores/7/products/MUG-01/edit");
    await page.getByLabel("Title").fill("Changed");
    await tamper(page, await uidOf(db, 8));
    await failed("Save", NOT_FOUND);
    await expect(page.getByLabel("Title")).toHaveValue("Changed");
    await open("/stores/7/orders/1001");
    await page.getByLabel("Quantity of line 1").fill("9");
    await tamper(page, "8_1001_1");
    await failed("Set", NOT_FOUND);
    expect(await state(db)).toEqual(before);
  });

  for (const kind of ["param", "object"]) {
    test(`by a bound ${kind}`, async ({ page, open, db }) => {
      await open("/stores/7/products/MUG-01");
      const to = kind === "param" ? await uidOf(db, 8) : { uid: { not: "" } };
      await rewritePosts(page, `"${await uidOf(db, 7)}"`, JSON.stringify(to));
      await submit(page, "Pin");
      expect(await db.pin.count()).toBe(0);
    });
  }

  test("by a bulk list, whose other rows are still changed", async ({ page, open, failed, db }) => {
    await open("/stores/7");
    await page.getByLabel("Select A/B 50%").check();
    await page.getByLabel("Select MUG-01").check();
    await rewritePosts(page, await uidOf(db, 7), await uidOf(db, 8));
    await failed("Archive selected", "Archived 1. 1 no longer exists.");
    expect(await db.product.findMany({ where: { archived: true } })).toMatchObject([
      { storeId: 7, sku: "A/B 50%" },
    ]);
  });
});
