import { sweep } from "../../test/support/sweep";
import { answerTo, expect, NOT_FOUND, submit, testOf } from "../support/test";

const test = testOf("APP");

const find = (db, storeId, sku) =>
  db.product.findUnique({ where: { storeId_sku: { storeId, sku } } });

const SKUS = [
  ["MUG-01", "MUG-01", "product_7_MUG-01"],
  ["A/B 50%", "A~2FB~2050~25", "product_7_A--2FB--2050--25"],
  ["v1.2", "v1~2E2", "product_7_v1--2E2"],
  ["new", "~6Eew", "product_7_new"],
  ["茶碗", "~E8~8C~B6~E7~A2~97", "product_7_--E8--8C--B6--E7--A2--97"],
];

for (const [sku, segment, id] of sweep(SKUS, 2)) {
  test(`list, link, page, edit and delete for ${sku}`, async ({ page, open, db }) => {
    const twin = await find(db, 8, sku);
    await open("/stores/7");
    if (!(await page.locator(`#${id}`).count()))
      await page.getByRole("link", { name: "Next" }).click();
    await page.locator(`tr#${id}`).getByRole("link").click();
    await expect(page).toHaveURL(`/stores/7/products/${segment}`);
    await expect(page.locator(".keys dd").last()).toHaveText(id);

    await page.getByRole("link", { name: "Edit" }).click();
    await page.getByLabel("Title").fill("  <b>New</b>   title ");
    await submit(page, "Save");
    await expect(page).toHaveURL(`/stores/7/products/${segment}`);
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("<b>New</b> title");
    expect((await find(db, 7, sku)).title).toBe("<b>New</b> title");

    await page.getByRole("link", { name: "Edit" }).click();
    await page.getByText("Delete this product").click();
    await submit(page, "Delete for good");
    await expect(page).toHaveURL("/stores/7");
    expect([await find(db, 7, sku), await find(db, 8, sku)]).toEqual([null, twin]);
  });
}

test("products are paged both ways", async ({ page, open }) => {
  await open("/stores/7");
  const skus = page.locator("tbody a");
  const first = await skus.allTextContents();
  await page.getByRole("link", { name: "Next" }).click();
  await expect(skus).toHaveCount(10);
  await page.getByRole("link", { name: "Previous" }).click();
  await expect(skus).toHaveText(first);
});

test("products sort by title and by price", async ({ page, open }) => {
  await open("/stores/7");
  await page.getByRole("link", { name: "Title" }).click();
  await expect(page.locator("tbody a").first()).toHaveText("A/B 50%");
  await page.getByRole("link", { name: "Price" }).click();
  await expect(page.locator("tbody td:last-child").first()).toHaveText("$6.00");
  await page.getByRole("link", { name: "Next" }).click();
  await expect(page.locator("tbody a").last()).toHaveText("v1.2");
});

test("a new product is cleaned, and its errors keep what was typed", async ({ page, open, db }) => {
  await open("/stores/7/products/new");
  const [sku, title, price] = ["SKU", "Title", "Price"].map((label) => page.getByLabel(label));
  await sku.fill(" mug-01 ");
  await price.fill("12,50");
  await submit(page, "Create");
  await expect(title).toHaveAccessibleDescription("Enter a title.");
  await expect(price).toHaveAccessibleDescription("Use digits and a point, as in 12.50.");
  await expect(price).toHaveValue("12,50");

  await title.fill("Cup");
  await price.fill("");
  await submit(page, "Create");
  await expect(title).toHaveAccessibleDescription("");
  await expect(price).toHaveAttribute("aria-invalid", "true");

  await price.fill("3");
  await submit(page, "Create");
  await expect(sku).toHaveAccessibleDescription("This is already taken.");
  await expect(sku).toHaveValue(" mug-01 ");
  await expect(title).toHaveValue("Cup");

  await sku.fill("\u00a0cup 2\u200b ");
  await submit(page, "Create");
  await expect(page).toHaveURL("/stores/7/products/CUP~202");
  expect(String((await find(db, 7, "CUP 2")).price)).toBe("3");
});

test("the edit form keeps what was typed", async ({ page, open }) => {
  await open("/stores/7/products/MUG-01/edit");
  await page.getByLabel("Title").fill("Typed");
  await page.getByLabel("Price").fill("-1");
  await submit(page, "Save");
  await expect(page.getByLabel("Price")).toHaveAttribute("aria-invalid", "true");
  await expect(page.getByLabel("Title")).toHaveValue("Typed");
  await expect(page.getByLabel("SKU")).toHaveValue("MUG-01");
});

test("a rename lands on the new URL, and orders and pins follow", async ({
  page,
  open,
  request,
}) => {
  await open("/stores/7/products/MUG-01");
  await submit(page, "Pin");
  await expect(page.getByRole("button", { name: "Unpin" })).toBeVisible();
  await page.getByRole("link", { name: "Edit" }).click();
  await page.getByLabel("SKU").fill("tea-101");
  await submit(page, "Save");
  await expect(page.getByLabel("SKU")).toHaveAccessibleDescription("This is already taken.");

  await page.getByLabel("SKU").fill("mug/2");
  await submit(page, "Save");
  await expect(page).toHaveURL("/stores/7/products/MUG~2F2");
  for (const sku of ["MUG-01", "mug-01"]) {
    expect(await answerTo(request, `/stores/7/products/${sku}/edit?tab=a`)).toBe(
      "307 /stores/7/products/MUG~2F2/edit?tab=a",
    );
  }
  expect(await answerTo(request, "/shop/harbour-street/MUG-01")).toBe(
    "307 /shop/harbour-street/MUG~2F2",
  );
  expect(await answerTo(request, "/api/stores/7/products/MUG-01")).toBe(
    "307 /api/stores/7/products/MUG~2F2",
  );
  expect(await answerTo(request, "/stores/7/products/MUG-01", { cookie: "editor_of=8" })).toBe(
    "404",
  );
  for (const path of ["/pins", "/stores/7/orders/1001"]) {
    await open(path);
    await expect(page.locator('a[href="/stores/7/products/MUG~2F2"]')).toBeVisible();
  }
});

test("a stale tab edits its own product, not the one that took its SKU", async ({
  page,
  open,
  db,
}) => {
  await open("/stores/7/products/MUG-01/edit");
  await db.product.updateMany({ where: { storeId: 7, sku: "MUG-01" }, data: { sku: "OLD" } });
  await db.product.create({ data: { storeId: 7, sku: "MUG-01", title: "Newcomer", price: 1 } });
  await page.getByLabel("Title").fill("From the stale tab");
  await submit(page, "Save");
  await expect(page).toHaveURL("/stores/7/products/OLD");
  expect((await find(db, 7, "MUG-01")).title).toBe("Newcomer");
});

test("a stale tab keeps someone else's edit, or says that it can't", async ({ page, open, db }) => {
  const reprice = (price) =>
    db.product.updateMany({ where: { storeId: 7, sku: "new" }, data: { price } });
  await open("/stores/7/products/~6Eew/edit");
  await reprice(20);
  await page.getByLabel("Title").fill("Retitled");
  await submit(page, "Save");
  await expect(page.getByText("$20.00")).toBeVisible();

  await open("/stores/7/products/~6Eew/edit");
  await reprice(30);
  await page.getByLabel("Price").fill("25");
  await submit(page, "Save");
  await expect(page.getByLabel("Price")).toHaveAccessibleDescription(
    /Someone else has changed this to 30.00/,
  );
  expect(String((await find(db, 7, "new")).price)).toBe("30");
});

test(
  "a form keeps what was typed when the connection is lost",
  { tag: "@js-only" },
  async ({ page, open, errors }) => {
    await open("/stores/7/products/MUG-01/edit");
    await page.getByLabel("Title").fill("Typed offline");
    await page.context().setOffline(true);
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByText("The server could not be reached.")).toBeVisible();
    await page.context().setOffline(false);
    await submit(page, "Save");
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Typed offline");
    expect(errors.splice(0).join()).toContain("ERR_INTERNET_DISCONNECTED");
  },
);

test(
  "a product that was deleted meanwhile is said to be gone",
  { tag: "@js-only" },
  async ({ open, failed, db }) => {
    await open("/stores/7/products/TEA-101/edit");
    await db.product.deleteMany({ where: { sku: "TEA-101" } });
    await failed("Save", NOT_FOUND);
  },
);

test("a bulk change skips a row deleted meanwhile, and refuses none or too many", async ({
  page,
  open,
  failed,
  db,
}) => {
  await open("/stores/7");
  await failed("Archive selected", "Tick at least one product.");
  for (const n of [101, 102, 103]) await page.getByLabel(`Select TEA-${n}`).check();
  await db.product.deleteMany({ where: { sku: "TEA-102" } });
  await failed("Archive selected", "Archived 2. 1 no longer exists.");
  await expect(page.getByLabel("Select TEA-102")).toHaveCount(0);

  await page.getByLabel("Select MUG-01").evaluate((box) => {
    for (let n = 0; n < 21; n++)
      box.after(Object.assign(box.cloneNode(), { value: `x${n}`, checked: true }));
  });
  await failed("Archive selected", "Too many are selected.");
});

test("selected products are archived and restored together", async ({ page, open, db }) => {
  await open("/stores/7");
  for (const sku of ["A/B 50%", "MUG-01"]) await page.getByLabel(`Select ${sku}`).check();
  await submit(page, "Archive selected");
  await expect(page.getByText("Archived", { exact: true })).toHaveCount(2);
  await page.getByLabel("Select MUG-01").check();
  await submit(page, "Restore selected");
  await expect(page.getByText("Archived", { exact: true })).toHaveCount(1);
  expect(await db.product.findMany({ where: { archived: true } })).toMatchObject([
    { storeId: 7, sku: "A/B 50%" },
  ]);
});

test("order lines have their own forms, pages and product links", async ({
  page,
  open,
  db,
  javaScriptEnabled,
}) => {
  await open("/stores/7/orders/1001");
  const row = page.locator("#order_line_7_1001_2");
  await page.getByLabel("Quantity of line 2").fill("42");
  await row.getByRole("button").click();
  await expect(row.getByText("Saved.")).toBeVisible();
  expect(await db.orderLine.findMany({ where: { quantity: 42 } })).toMatchObject([
    { storeId: 7, orderNumber: 1001, position: 2 },
  ]);

  if (javaScriptEnabled) {
    await page.getByLabel("Quantity of line 2").fill("43");
    await expect(row.getByText("Saved.")).toHaveCount(0);
  }

  await row.getByRole("link").first().click();
  await expect(page).toHaveURL("/stores/7/orders/1001/lines/2");
  await page.getByRole("link", { name: "line 2 of order 1001" }).click();
  await expect(page).toHaveURL("/stores/7/orders/1001#order_line_7_1001_2");
  await row.getByRole("link", { name: "A/B 50%" }).click();
  await expect(page).toHaveURL("/stores/7/products/A~2FB~2050~25");
});

test("the pinned list mixes kinds, in the order pinned", async ({ page, open, db }) => {
  await db.pin.createMany({ data: [{ target: "product--8_MUG-01" }, { target: "store--7" }] });
  for (const path of [
    "/stores/7/products/~6Eew",
    "/event_groups/slack-2024-01-01",
    "/stores/7/products/MUG-01",
  ]) {
    await open(path);
    await submit(page, "Pin");
    await expect(page.getByRole("button", { name: "Unpin" })).toBeVisible();
  }
  await open("/pins");
  await expect(page.locator("tbody td > a")).toHaveText([
    "Tea of the month",
    "slack on 2024-01-01",
    "Stoneware mug",
  ]);
  await expect(page.locator("tbody tr").first()).toContainText("Harbour Street");
  await submit(page, "Unpin");
  await expect(page.locator("tbody td > a")).toHaveText(["slack on 2024-01-01", "Stoneware mug"]);
});
