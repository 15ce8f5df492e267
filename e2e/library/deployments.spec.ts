import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { signedResource } from "to-param/signed";
import { Product, Store } from "../../app/generated/identities";
import { byKey } from "../../app/generated/identities/extension";
import { answerTo, expect, expectNotFoundInPlace, testOf } from "../support/test";

// Every way in to a record, under every deployment. The shop "harbour-street" has become "quay", and
// its item TEA-101 has become "TEA 1".

const inPath =
  (prefix, end = "") =>
  (origin, shop, path) =>
    `${origin}${prefix}/${shop}${path}${end}`;
const withHost = (origin, host) => origin.replace("localhost", `${host}.localhost`);

const DEPLOYMENTS = {
  plain: { app: "DEPLOYED", url: inPath("/en"), locale: "en" },
  "with a base path and trailing slashes": {
    app: "CACHED",
    url: inPath("/base/en", "/"),
    locale: "en",
  },
  "with tenants on subdomains": {
    app: "DEPLOYED",
    url: (origin, shop, path) => withHost(origin, `${shop}.shops`) + path,
    locale: "s",
  },
  "with a hidden default locale": {
    app: "DEPLOYED",
    url: (origin, shop, path) => inPath("")(withHost(origin, "locale"), shop, path),
    locale: "en",
  },
  "behind nginx with TLS": { app: "DEPLOYED", origin: "TLS", url: inPath("/en"), locale: "en" },
};

const TODAY = ["quay", "TEA%201"];
/** A shop and an item, and whether they lead to today's. */
const URLS = {
  live: [TODAY, true],
  renamed: [["quay", "TEA-101"], true],
  "under a renamed parent": [["harbour-street", "TEA-101"], true],
  "in another spelling": [["quay", "TEA~201"], true],
  "with a comma after it": [["quay", "TEA%201,"], true],
  missing: [["quay", "nope"], false],
  "under a missing parent": [["nope", "TEA%201"], false],
  undecodable: [["quay", "TEA%zz"], false],
};

async function rename(client) {
  const history = { model: "formerKey", lasting: { product: "uid" } };
  const find = finders(
    client.$extends(byKey()),
    { store: () => ({}), product: "store" },
    { history },
  );
  await resource(Store, find.store()).update({ id: 7 }, { slug: "quay" });
  return resource(Product, find.product()).update(
    { storeId: 7, sku: "TEA-101" },
    { sku: "TEA 1", title: "Tea" },
  );
}

for (const [name, { app, origin: server = app, url, locale }] of Object.entries(DEPLOYMENTS)) {
  const test = testOf(app);
  const at = (shop, path) => url(process.env[`${server}_URL`], shop, path);
  // nginx itself refuses what it can't decode.
  const missed = (asked) => [server === "TLS" && asked.includes("%zz") ? 400 : 404, asked];

  test.describe(name, { tag: "@once" }, () => {
    test.use({ ignoreHTTPSErrors: true });
    test.beforeEach(() => test.skip(!process.env[`${server}_URL`], "nginx is not installed"));
    test.afterEach(({ errors }) => {
      errors.splice(0, Infinity, ...errors.filter((error) => !/status of 40[04]/.test(error)));
    });
    const visit = async (page, to) => [(await page.goto(to)).status(), page.url()];

    for (const [way, below, heading] of [
      ["a page, with its layouts and metadata", "", "Tea"],
      ["an edit page", "/edit", "Edit Tea"],
      ["a handler", "/json"],
    ]) {
      test(way, async ({ page, db }) => {
        await rename(db);
        for (const [kind, [[shop, sku], isFound]] of Object.entries(URLS)) {
          const asked = `${at(shop, `/items/${sku}${below}`)}?tab=a`;
          const today = `${at(TODAY[0], `/items/${TODAY[1]}${below}`)}?tab=a`;
          expect(await visit(page, asked), kind).toEqual(isFound ? [200, today] : missed(asked));
          if (!isFound) continue;
          if (!heading) {
            await expect(page.locator("body")).toContainText('{"title":"Tea"}');
            continue;
          }
          await expect(page.getByRole("heading")).toHaveText(heading);
          await expect(page.getByRole("navigation")).toHaveText("Harbour Street");
          await expect(page).toHaveTitle("Tea");
        }
      });
    }

    test("a client navigation, which the proxy leaves to the page", async ({ page, open, db }) => {
      await rename(db);
      await open(at("quay", "/items"));
      const inner = `/${locale}/harbour-street/items/TEA-101/edit`;
      await page.evaluate(
        (path) => window.next.router.push(path),
        locale === "s" ? "/items/TEA-101/edit" : inner,
      );
      await expect(page.getByRole("heading")).toHaveText("Edit Tea");
      await expect(page).toHaveURL(at("quay", "/items/TEA%201/edit"));
    });

    test("a list", async ({ page, db }) => {
      await rename(db);
      for (const shop of ["quay", "harbour-street"]) {
        expect(await visit(page, at(shop, "/items"))).toEqual([200, at("quay", "/items")]);
        await expect(page.getByRole("heading")).toHaveText("3 items");
      }
      for (const asked of [at("nope", "/items"), at("quay", "/items%zz")])
        expect(await visit(page, asked)).toEqual(missed(asked));
    });

    for (const javaScriptEnabled of [true, false]) {
      test.describe(`with JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
        test.use({ javaScriptEnabled });
        test("an action", async ({ page, open, db }) => {
          await rename(db);
          const today = at(TODAY[0], `/items/${TODAY[1]}`);
          const done = new URLSearchParams({ done: today });
          for (const kind of ["live", "renamed", "missing", "undecodable"]) {
            const [[shop, sku], isFound] = URLS[kind];
            await open(`${at("start", `/${shop}/${sku.replace("%zz", "%25zz")}`)}?${done}`);
            const sent = page.waitForResponse((response) => response.request().method() === "POST");
            // Streamed content stays hidden without JavaScript, so the button can't be clicked.
            await page.locator("form").evaluate((form) => form.requestSubmit());
            if (!isFound) {
              expect((await sent).status(), kind).toBe(404);
              await expect(page.locator("form")).toHaveCount(0);
              await page.waitForLoadState();
              continue;
            }
            // After an action, Next follows a proxy's redirect by itself, and shows the path before it.
            if (javaScriptEnabled && kind === "renamed" && name.includes("hidden")) {
              await expect(page.getByRole("heading")).toHaveText("Tea");
              await page.reload();
            }
            await expect(page, kind).toHaveURL(today);
          }
        });
      });
    }

    test("a signed link", async ({ page, db }) => {
      const item = await rename(db);
      const links = signedResource("/link/[token]", Product.by.uid, {
        find: () => null,
        secrets: () => [process.env.LINK_SECRET],
        purpose: "share",
        expiresIn: "1h",
        state: false,
      });
      const path = links.path(item);
      for (const [asked, status] of [
        [at("quay", path), 200],
        [at("quay", `${path},`), 200],
        [at("quay", links.path({ uid: "gone" })), 404],
        [at("quay", path.slice(0, -1)), 404],
        [at("quay", "/link/%zz"), 404],
      ])
        expect(await visit(page, asked)).toEqual(status === 200 ? [200, asked] : missed(asked));
      // Next gives a path that ends in a dot no trailing slash.
      await page.goto(`${at("quay", path).replace(/\/$/, "")}.`);
      await expect(page.getByRole("heading")).toHaveText("Shared Tea");
    });
  });
}

const cached = testOf("CACHED");

cached(
  "the proxy makes no page worse, whatever its rule does",
  { tag: "@once" },
  async ({ page, context, baseURL, errors }) => {
    async function visit(path, cookies) {
      await context.clearCookies();
      await context.addCookies(
        Object.entries(cookies).map(([name, value]) => ({ name, value, url: baseURL })),
      );
      const status = (await page.goto(path)).status();
      const heading = page.getByRole("heading").first();
      return {
        status,
        text: await heading.textContent(),
        url: page.url().replace(/\/(?=\?|$)/, ""),
      };
    }
    const item = "/base/en/harbour-street/items/MUG-01/";
    for (const [path, cookies, text] of [
      [item, { rule: "redirects" }, "Log in"],
      [item, { rule: "throws" }, expect.stringMatching(/couldn.t load|error/i)],
      ["/base/p/7/MUG-01/", {}, "Stoneware mug"],
    ]) {
      const without = await visit(path, { ...cookies, "no-proxy": "1" });
      expect(without.text).toEqual(text);
      expect(await visit(path, cookies)).toEqual(without);
    }
    errors.length = 0;
  },
);

const deployed = testOf("DEPLOYED");

deployed(
  "a rule reads the header that the app's own proxy sets, and not the browser's",
  { tag: "@once" },
  async ({ request }) => {
    const path = "/en/harbour-street/items/MUG-01";
    expect(await answerTo(request, path, { "x-rule": "closed" })).toBe("200");
    expect(await answerTo(request, path, { cookie: "via-header=closed" })).toBe("404");
    expect(await answerTo(request, path, { cookie: "via-header=redirects" })).toBe(
      "307 /login?from=rule",
    );
  },
);

deployed(
  "the server does not fetch its not-found page from itself",
  { tag: "@once" },
  ({ request }) => expectNotFoundInPlace(request, "/en/nope"),
);
