import { expect, setCookie, submit, testOf } from "../support/test";

const test = testOf("APP");
const jsOnly = { tag: "@js-only" };

test("a shop is not moved from a stale tab, or to no address", async ({ page, open, db }) => {
  await open("/stores/7");
  const address = page.getByLabel("Shop address");
  await db.store.update({ where: { id: 7 }, data: { slug: "newer" } });
  for (const [typed, message] of [
    ["!!!", /at least one letter/],
    ["older", /Someone else has changed this to newer/],
  ]) {
    await address.fill(typed);
    await submit(page, "Move the shop");
    await expect(address).toHaveAccessibleDescription(message);
    await expect(address).toHaveValue(typed);
  }
  expect(await db.store.count({ where: { slug: "newer" } })).toBe(1);
});

test("another shop's former address is taken only after a warning", async ({
  page,
  open,
  baseURL,
}) => {
  async function move(store, to) {
    await setCookie(page, baseURL, "editor_of", store);
    await open(`/stores/${store}`);
    await page.getByLabel("Shop address").fill(to);
    await submit(page, "Move the shop");
  }
  await move("8", "elsewhere");
  await move("7", "Market Square");
  await page.getByLabel("This was the address of Market Square").check();
  await expect(page.getByRole("link", { name: "/shop/harbour-street" })).toBeVisible();
  await submit(page, "Move the shop");
  await expect(page.getByRole("link", { name: "/shop/market-square" })).toBeVisible();
});

for (const [cause, answer] of Object.entries({
  "a lost connection": (route) => route.abort(),
  "a gateway's 502": (route) =>
    route.fulfill({ status: 502, contentType: "text/html", body: "<h1>Bad</h1>" }),
})) {
  test(
    `${cause} keeps the ticks, and a success clears them`,
    jsOnly,
    async ({ page, open, errors }) => {
      await open("/stores/7");
      const tick = page.getByLabel("Select MUG-01");
      await tick.check();
      await page.route("/stores/7", (route) =>
        route.request().method() === "POST" ? answer(route) : route.fallback(),
      );
      await page.getByRole("button", { name: "Archive selected" }).click();
      await expect(page.getByText("The server could not be reached.")).toBeVisible();
      await expect(tick).toBeChecked();
      await page.unrouteAll();
      await submit(page, "Archive selected");
      await expect(page.getByText("Archived 1.")).toBeVisible();
      await expect(tick).not.toBeChecked();
      expect(errors.splice(0)).toEqual([expect.stringContaining("Failed to load resource")]);
    },
  );
}

test("a refusal keeps the ticks", async ({ page, open, failed }) => {
  await open("/stores/7");
  await page.getByLabel("Select MUG-01").check();
  await page.locator("main form:has(table)").evaluate((form) => {
    const box = form.querySelector("[type=checkbox]");
    for (let at = 0; at < 20; at++)
      form.append(Object.assign(box.cloneNode(), { value: `x${at}`, checked: true }));
  });
  await failed("Archive selected", "Too many are selected");
  await expect(page.getByLabel("Select MUG-01")).toBeChecked();
  await expect(page.getByLabel("Select TEA-102")).not.toBeChecked();
});

test(
  "a failure keeps a select that has no default, and the form can still be reset",
  jsOnly,
  async ({ page, open }) => {
    await open("/stores/7/products/new");
    const form = page.locator("main form");
    await form.evaluate((one) =>
      one.insertAdjacentHTML("beforeend", "<select name=size><option>S<option>L</select>"),
    );
    await form.locator("select").selectOption("L");
    await form.getByRole("button").click();
    await expect(page.getByText("Enter a SKU.")).toBeVisible();
    await expect(form.locator("select")).toHaveValue("L");
    await form.evaluate((one) => one.reset());
    await expect(form.locator("select")).toHaveValue("S");
  },
);
