import { expect, NOT_FOUND, submit, testOf } from "../support/test";

// Every form that writes, on a double click and from a stale tab, with JavaScript on and off.

const test = testOf("APP");
const MUG = "/stores/7/products/MUG-01";
const mug = { storeId: 7, sku: "MUG-01" };
const firstLine = { storeId: 7, orderNumber: 1001, position: 1 };
const CONFLICT = "Someone else has changed this";

const changeMug = (data) => (db) => db.product.updateMany({ where: mug, data });
// Through the app, so that the old URL redirects and the pin follows.
const renameMug = (_, request) => request.patch(`/api${MUG}`, { data: { sku: "MUG-02" } });
const setQuantity = (quantity) => (db) =>
  db.orderLine.updateMany({ where: firstLine, data: { quantity } });
async function deleteMug(db) {
  await db.orderLine.updateMany({ where: mug, data: { sku: null } });
  await db.pin.deleteMany({ where: { target: "product--7_MUG-01" } });
  await db.product.deleteMany({ where: mug });
}

const fill = (texts) => async (page) => {
  for (const [label, text] of Object.entries(texts)) await page.getByLabel(label).fill(text);
};
const valuesOf = (model, column, where) => async (db) =>
  (await db[model].findMany({ where })).map((row) => row[column]);
const pins = valuesOf("pin", "target");

/**
 * `done` is what the page then `shows`, and what `read` finds `stored`. Each case of `stale` has
 * what happens `meanwhile`, and what differs from `done`. Without JavaScript the page is drawn
 * again, so where its form is gone it shows `withoutJs`.
 */
const FORMS = {
  "a new product": {
    path: "/stores/7/products/new",
    enter: fill({ SKU: "cup", Title: "Cup", Price: "3.5" }),
    button: "Create",
    read: valuesOf("product", "title", { sku: "CUP" }),
    done: { shows: "CUP · $3.50", stored: ["Cup"] },
    stale: {
      "its SKU was taken": {
        meanwhile: changeMug({ sku: "CUP" }),
        shows: "This is already taken.",
        stored: ["Stoneware mug"],
      },
    },
  },
  "a product's title and price": {
    path: `${MUG}/edit`,
    enter: fill({ Title: " Big  mug", Price: "14" }),
    button: "Save",
    read: valuesOf("product", "title", { storeId: 7, sku: { startsWith: "MUG" } }),
    done: { shows: "· $14.00", stored: ["Big mug"] },
    stale: {
      "it was changed": {
        meanwhile: changeMug({ title: "Theirs" }),
        shows: CONFLICT,
        stored: ["Theirs"],
      },
      "it was renamed": { meanwhile: renameMug, shows: "MUG-02 · $14.00" },
      "it was deleted": {
        meanwhile: deleteMug,
        shows: NOT_FOUND,
        withoutJs: "Not found",
        stored: [],
      },
    },
  },
  "a product's SKU": {
    path: `${MUG}/edit`,
    enter: fill({ SKU: "mug-03" }),
    button: "Save",
    read: valuesOf("orderLine", "sku", firstLine),
    done: { shows: "MUG-03 · $12.50", stored: ["MUG-03"] },
    stale: { "it was renamed": { meanwhile: renameMug, shows: CONFLICT, stored: ["MUG-02"] } },
  },
  "a product's deletion": {
    path: `${MUG}/edit`,
    enter: (page) => page.getByText("Delete this product").click(),
    button: "Delete for good",
    read: valuesOf("product", "storeId", { title: "Stoneware mug" }),
    done: { shows: "Products (29)", stored: [8] },
    stale: {
      "it was renamed": { meanwhile: renameMug },
      "it was deleted": { meanwhile: deleteMug },
    },
  },
  "the ticked products": {
    path: "/stores/7",
    enter: (page) => page.getByLabel("Select MUG-01").check(),
    button: "Archive selected",
    read: valuesOf("product", "title", { archived: true }),
    done: { shows: "Archived 1.", stored: ["Stoneware mug"] },
    stale: {
      "one was renamed": { meanwhile: renameMug },
      "one was deleted": { meanwhile: deleteMug, shows: "1 no longer exists.", stored: [] },
    },
  },
  "a shop's address": {
    path: "/stores/7",
    enter: fill({ "Shop address": "The Quay" }),
    button: "Move the shop",
    read: valuesOf("store", "slug", { id: 7 }),
    done: { shows: "/shop/the-quay", stored: ["the-quay"] },
    stale: {
      "it was moved": {
        meanwhile: (db) => db.store.update({ where: { id: 7 }, data: { slug: "theirs" } }),
        shows: CONFLICT,
        stored: ["theirs"],
      },
    },
  },
  "a quantity": {
    path: "/stores/7/orders/1001",
    enter: fill({ "Quantity of line 1": "2" }),
    button: "Set",
    read: valuesOf("orderLine", "quantity", firstLine),
    done: { shows: "Saved.", stored: [2] },
    stale: {
      "it was changed": { meanwhile: setQuantity(5), shows: `${CONFLICT} to 5.`, stored: [5] },
      "its product was renamed": { meanwhile: renameMug },
      "its order was deleted": {
        meanwhile: async (db) => [await db.orderLine.deleteMany(), await db.order.deleteMany()],
        shows: NOT_FOUND,
        withoutJs: "Not found",
        stored: [],
      },
    },
  },
  "a new pin": {
    path: MUG,
    button: "Pin",
    read: pins,
    done: { shows: "Unpin", stored: ["product--7_MUG-01"] },
    stale: {
      "it was pinned": {
        meanwhile: (db) => db.pin.create({ data: { target: "product--7_MUG-01" } }),
      },
      "it was renamed": { meanwhile: renameMug, stored: ["product--7_MUG-02"] },
      "it was deleted": {
        meanwhile: deleteMug,
        shows: NOT_FOUND,
        withoutJs: "Not found",
        stored: [],
      },
    },
  },
  "a pin's removal": {
    before: (db) => db.pin.create({ data: { target: "product--7_MUG-01" } }),
    path: "/pins",
    button: "Unpin",
    read: pins,
    done: { shows: "Nothing is pinned.", stored: [] },
    stale: {
      "it was unpinned": { meanwhile: (db) => db.pin.deleteMany() },
      "it was renamed": { meanwhile: renameMug },
    },
  },
  "a group's review": {
    path: "/event_groups/slack-2024-01-01",
    button: "Mark reviewed",
    read: valuesOf("event", "reviewed", { source: "slack" }),
    done: { shows: /^Reviewed$/, stored: [true, true, true] },
    stale: {
      "an event came in": {
        meanwhile: (db) =>
          db.event.create({
            data: { source: "slack", title: "Unseen", occurredAt: new Date("2024-01-01") },
          }),
        stored: [true, true, true, false],
      },
      "its events were deleted": {
        meanwhile: (db) => db.event.deleteMany({ where: { source: "slack" } }),
        shows: NOT_FOUND,
        withoutJs: "Not found",
        stored: [],
      },
    },
  },
  "the login": {
    path: "/pins",
    enter: (page) => page.getByLabel("Stand-in login").selectOption("8"),
    button: "Switch",
    read: async (_, page) => (await page.context().cookies()).map(({ value }) => value),
    done: { shows: /^Market Square$/, stored: ["8"] },
    stale: {
      "the store was renamed": {
        meanwhile: (db) => db.store.update({ where: { id: 8 }, data: { name: "Newer" } }),
        shows: /^Newer$/,
      },
    },
  },
};

/** The second half of a double click comes at once, and again after the answer. Neither posts. */
async function clickTwice(page, name) {
  let posts = 0;
  page.on("request", (request) => (posts += request.method() === "POST"));
  const button = await page.getByRole("button", { name, exact: true }).first().elementHandle();
  const answered = page.waitForResponse((response) => response.request().method() === "POST");
  await button.dblclick();
  await answered;
  await expect(page.locator("button[aria-busy=true]")).toHaveCount(0);
  await button.evaluate((one) =>
    one.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, detail: 2 })),
  );
  await expect(page.locator("button[aria-busy=true]")).toHaveCount(0);
  expect(posts).toBe(1);
}

/** Without JavaScript each click posts. Two copies race, and the browser's own comes after them. */
async function postAgain(page, name) {
  let copies;
  async function sendCopies(route) {
    copies = await Promise.all([1, 2].map(() => route.fetch({ maxRedirects: 0 })));
    await route.continue();
  }
  await page.route(page.url(), sendCopies, { times: 1 });
  await submit(page, name);
  for (const copy of copies) {
    expect(copy.status()).toBeLessThan(400);
    expect(await copy.text()).not.toMatch(/class="error"[^>]*>[^<]/);
  }
}

for (const [name, { before, path, enter, button, read, done, stale }] of Object.entries(FORMS)) {
  test.describe(name, () => {
    test.beforeEach(async ({ page, open, db }) => {
      await before?.(db);
      await open(path);
      await enter?.(page);
    });

    async function expectOutcome(page, db, { shows, stored }) {
      await expect(page.getByRole("main").getByText(shows).first()).toBeVisible();
      expect(await read(db, page)).toEqual(stored);
    }

    test("a double click has one effect", async ({ page, db, javaScriptEnabled }) => {
      await (javaScriptEnabled ? clickTwice : postAgain)(page, button);
      await expectOutcome(page, db, done);
      await expect(page.locator(".error:not(:empty)")).toHaveCount(0);
    });

    for (const [change, { meanwhile, withoutJs, ...differences }] of Object.entries(stale)) {
      test(`from a stale tab, after ${change}`, async ({
        page,
        db,
        request,
        errors,
        javaScriptEnabled,
      }) => {
        await meanwhile(db, request);
        await submit(page, button);
        const outcome = { ...done, ...differences };
        if (withoutJs && !javaScriptEnabled) outcome.shows = withoutJs;
        await expectOutcome(page, db, outcome);
        if (withoutJs)
          errors.splice(0, Infinity, ...errors.filter((error) => !error.includes("404")));
      });
    }
  });
}

test(
  "a refresh by another form hides no conflict, and makes none",
  { tag: "@js-only" },
  async ({ page, open, db }) => {
    await open("/stores/7");
    await page.getByRole("link", { name: "Order 1001" }).click();
    const box = (line) => page.getByLabel(`Quantity of line ${line}`);
    async function set(line, quantity, message) {
      await box(line).fill(quantity);
      await box(line).press("Enter");
      await expect(page.locator("tbody output").nth(line - 1)).toContainText(message);
    }
    await box(1).fill("2");
    await db.orderLine.updateMany({ where: { position: { not: 3 } }, data: { quantity: 5 } });
    await set(3, "7", "Saved.");
    await expect(box(2)).toHaveValue("5");
    await set(1, "2", CONFLICT);
    await set(2, "6", "Saved.");
    await set(3, "8", "Saved.");
    expect(await valuesOf("orderLine", "quantity", { storeId: 7, orderNumber: 1001 })(db)).toEqual([
      5, 6, 8,
    ]);
  },
);
