import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { signedResource } from "to-param/signed";
import { Product } from "../../app/generated/identities";
import { byKey } from "../../app/generated/identities/extension";
import { answerTo, expect, testOf } from "../support/test";

// Where Next's own ways would give the user a wrong status, a wrong page or a lost text.

const APPS = {
  "without Cache Components": { app: "DEPLOYED", at: (path) => path },
  "with Cache Components": { app: "CACHED", at: (path) => `/base${path}/` },
};
const ONCE = { tag: "@once" };
const JS_ONLY = { tag: "@js-only" };

const findIn = (db) =>
  finders(
    db.$extends(byKey()),
    { store: () => ({}), product: "store" },
    { history: { model: "formerKey", lasting: { product: "uid" } } },
  );
const forgive = (errors, pattern) =>
  errors.splice(0, Infinity, ...errors.filter((error) => !pattern.test(error)));

for (const [name, { app, at }] of Object.entries(APPS)) {
  const test = testOf(app);
  const item = (sku, below = "") => at(`/en/harbour-street/items/${sku}${below}`);

  test.describe(name, () => {
    test("the lookup goes by a cookie that the proxy renews", ONCE, async ({ request }) => {
      const statusWith = (cookie) => answerTo(request, item("MUG-01"), { cookie });
      expect(await statusWith("rule=closed; renew=open")).toBe("200");
      expect(await statusWith("rule=open; renew=closed")).toBe("404");
      expect(await statusWith("rule=closed; renew=open; peek=1")).toBe("200");
    });

    test("a page of the app's own has the 404, and is not kept", ONCE, async ({ request }) => {
      const response = await request.get(at("/en/harbour-street/link/forged"));
      expect([response.status(), response.headers()["cache-control"]]).toEqual([
        404,
        "private, no-store",
      ]);
      expect(await response.text()).toContain("<h1>Our Gone page</h1>");
      expect((await request.get(at("/gone"))).status()).toBe(200);
    });

    for (const [rule, status, heading] of [
      ["forbids", 403, "Our Forbidden page"],
      ["wants-login", 401, "Our Unauthorized page"],
    ]) {
      test(`a rule gives ${status}`, JS_ONLY, async ({ page, baseURL, errors }) => {
        await page.context().addCookies([{ name: "rule", value: rule, url: baseURL }]);
        const response = await page.goto(item("MUG-01"));
        expect([response.status(), response.headers()["cache-control"]]).toEqual([
          status,
          "private, no-store",
        ]);
        await expect(page.getByRole("heading")).toHaveText(heading);
        expect(await answerTo(page.request, item("MUG-01", "/json"))).toBe(`${status}`);
        forgive(errors, /status of 40[13]|React error #419/);
      });
    }

    test("a page that the browser fetches ahead is looked up", ONCE, async ({ request }) => {
      for (const purpose of ["prefetch", "prefetch;prerender"]) {
        const headers = { "sec-purpose": purpose, "sec-fetch-dest": "document" };
        expect(await answerTo(request, item("nope"), headers)).toBe("404");
      }
    });

    test("a link opens with escaped tildes, and in brackets", ONCE, async ({ request, db }) => {
      const product = await db.product.create({
        data: { storeId: 7, sku: "S", uid: "a@b.c", title: "Tildes", price: 1 },
      });
      const links = signedResource("/[token]", Product.by.uid, {
        find: () => product,
        secrets: () => [process.env.LINK_SECRET],
        purpose: "share",
        expiresIn: "1h",
        state: false,
      });
      const token = links.path(product);
      expect(token).toContain("~");
      for (const typed of [token.replaceAll("~", "%7E"), `${token}).`]) {
        const response = await request.get(at(`/en/harbour-street/link${typed}`));
        expect([response.status(), /Tildes/.test(await response.text())]).toEqual([200, true]);
      }
      expect((await request.get(item("MUG-01)."))).url()).toBe(
        (await request.get(item("MUG-01"))).url(),
      );
    });

    test("a link to a former key keeps its query", JS_ONLY, async ({ page, open, db }) => {
      const products = resource(Product, findIn(db).product());
      await products.update({ storeId: 7, sku: "TEA-101" }, { sku: "FRESH" });
      await open(item("MUG-01", "/note"));
      await page.evaluate(() => (window.isSameDocument = true));
      await page.getByRole("link", { name: "Former" }).click();
      await expect(page).toHaveURL(`${item("FRESH", "/note")}?tab=files`);
      expect(await page.evaluate(() => window.isSameDocument)).toBe(true);
    });

    test("a text that is too large stays in its form", JS_ONLY, async ({ page, open, errors }) => {
      await open(item("MUG-01", "/note"));
      const note = page.getByLabel("Note");
      await note.evaluate((box) => (box.value = "x\n".repeat(550_000)));
      await page.getByRole("button", { name: "Save" }).click();
      await expect(page.locator("output[data-code=too-large]")).toContainText("too large");
      expect(await note.evaluate((box) => box.value.length)).toBe(1_100_000);
      forgive(errors, /status of (413|500)/);
    });

    test("an error is gone when the user comes back", JS_ONLY, async ({ page, open, failed }) => {
      await open(item("MUG-01", "/note"));
      await failed("Save", "Enter a note.");
      await page.getByRole("link", { name: "List" }).click();
      await expect(page.getByRole("heading")).toHaveText("3 items");
      await page.goBack();
      await expect(page.getByLabel("Note")).toBeVisible();
      await expect(page.locator("output")).toBeEmpty();
      await failed("Save", "Enter a note.");
    });

    test.describe("without JavaScript", ONCE, () => {
      test.use({ javaScriptEnabled: false });

      /** Under a loading page the form is there, but hidden. */
      async function send(page, change = () => {}) {
        const answered = page.waitForEvent("load");
        await page.locator("form").evaluate(change);
        await page.locator("form").evaluate((form) => form.submit());
        await answered;
      }

      test("a box stays unticked after a failure", async ({ page, open, db }) => {
        await db.product.updateMany({ data: { archived: true } });
        await open(item("MUG-01", "/note"));
        await expect(page.getByLabel("Archived")).toBeChecked();
        await send(page, (form) => (form.archived.checked = false));
        await expect(page.locator("output")).toHaveText("Enter a note.");
        await expect(page.getByLabel("Archived")).not.toBeChecked();
      });

      test("a form of a deleted row leads to the 404", async ({ page, open, db, errors }) => {
        await db.product.create({ data: { storeId: 7, sku: "D", title: "D", price: 1 } });
        await open(item("D", "/note"));
        await db.product.deleteMany({ where: { sku: "D" } });
        await send(page);
        await expect(page.getByText("This page could not be found")).toBeVisible();
        await expect(page).toHaveURL(item("D", "/note"));
        forgive(errors, /status of 404/);
      });
    });
  });
}

const cached = testOf("CACHED");

cached("a cache expires among 20,000 rows", ONCE, async ({ request, db }) => {
  const data = { storeId: 7, sku: "AMONG", title: "Cached", price: 0 };
  const shows = async (title) =>
    (await (await request.get("/base/p/7/AMONG/")).text()).includes(title);
  await db.product.create({ data });
  expect(await shows("Cached")).toBe(true);
  await db.product.updateMany({ where: { sku: data.sku }, data: { title: "Expired" } });
  expect(await shows("Expired")).toBe(false);
  await request.post("/base/expire/", { data: data.sku });
  await expect.poll(() => shows("Expired")).toBe(true);
});
