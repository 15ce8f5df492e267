import assert from "node:assert/strict";
import { browser, errorOf, hrefOf } from "./browser.js";
import { NOTE_CHECKS } from "./note-checks.js";

const MUG = "MUG~201~2E5~2Fa";

const MUG_PAGE = "/products/7_MUG%201.5~2Fa";
const PROJECTS = "/orgs/acme/projects";

const CHECKS = {
  async "the list links to a composite key, sorts and pages"({ page }) {
    const list = await page("/products");
    assert.match(list, /<ul><li id="product_7_CUP">/);
    assert.equal(hrefOf(list, "Mug"), MUG_PAGE);
    assert.match(await page(`/products${hrefOf(list, "Next")}`), /<ul><li id="product_8_P0049"/);
    assert.match(await page("/products?sort=sku&after=junk"), /<ul><li id="product_7_CUP">/);
  },

  async "a page finds its row, and no other"({ page, request }) {
    assert.match(
      await page(MUG_PAGE),
      /<main id="page_product_7_MUG--201--2E5--2Fa"><h1>Mug<\/h1>/,
    );
    assert.equal((await request(MUG_PAGE.replace("7", "8"))).status, 404);
    assert.equal((await request("/products/junk")).status, 404);
  },

  async "a form updates its row"({ page, submit }) {
    assert.equal((await submit(`${MUG_PAGE}/edit`, { title: "Tall mug" })).location, MUG_PAGE);
    assert.match(await page(MUG_PAGE), /<h1>Tall mug<\/h1>/);
  },

  async "a form deletes a row with a Bytes key"({ page, submit }) {
    assert.match(await page("/links"), /href="\/links\/example\.com_00ff"/);
    assert.equal((await submit("/links/example.com_00ff")).location, "/links");
    assert.match(await page("/links"), /No links to show/);
  },

  async "a nested record is under its own parent, and inherits its rule"({ page, request }) {
    assert.match(await page(`${PROJECTS}/web`), /<h1>Website<\/h1>/);
    assert.doesNotMatch(await page(PROJECTS), /Secret/);
    assert.equal(await page("/api/acme/web"), '{"title":"Website"}');
    for (const path of ["/orgs/hidden/projects", "/orgs/hidden/projects/web", "/api/hidden/web"]) {
      assert.equal((await request(path)).status, 404, path);
    }
  },

  async "a create form shows its errors, a taken key among them"({ submit }) {
    const invalid = await submit(`${PROJECTS}/new`, { slug: "api", seats: "many" });
    assert.equal(errorOf(invalid, "title"), "Fill this in.");
    assert.equal(errorOf(invalid, "seats"), "Enter a whole number.");
    assert.match(invalid.html, /value="many"/);
    const taken = await submit(`${PROJECTS}/new`, { slug: "web", title: "Again" });
    assert.equal(errorOf(taken, "slug"), "This is already taken.");
    // The rule hides this slug, so it refuses the new row before the database can.
    assert.match(errorOf(await submit("/orgs/new", { slug: "hidden" }), "slug"), /choose it/);
    assert.equal(
      errorOf(await submit("/orgs/new", { slug: "acme" }), "slug"),
      "This is already taken.",
    );
    assert.equal((await submit("/orgs/new", { slug: "new" })).location, "/orgs/~6Eew");
  },

  async "a record is created, renamed and deleted"({ page, submit }) {
    const fields = { slug: "v1.2", title: "Docs", seats: " 5 ", startsAt: "2024-03-01T09:30" };
    assert.equal((await submit(`${PROJECTS}/new`, fields)).location, `${PROJECTS}/v1.2`);
    assert.equal(
      (await submit(`${PROJECTS}/v1.2/edit`, { slug: "docs" })).location,
      `${PROJECTS}/docs`,
    );
    assert.match(
      await page(`${PROJECTS}/docs`),
      />5<\/dd>.*>true<\/dd>.*>2024-03-01T09:30:00.000<\/dd>/,
    );
    assert.equal((await submit(`${PROJECTS}/docs`)).location, PROJECTS);
    assert.match((await submit("/orgs/acme")).html, /This is still in use/);
  },

  async "layouts, lists and edit pages follow a rename"({ page, request, submit }) {
    assert.equal((await submit("/teams/new", { slug: "red" })).location, "/red");
    assert.equal((await submit("/red/boards/new", { slug: "plan" })).location, "/red/plan");
    assert.equal((await submit("/red/plan/edit", { slug: "work" })).location, "/red/work");
    assert.equal((await submit("/red/edit", { slug: "blue" })).location, "/blue");
    for (const [from, to] of [
      ["/red/plan", "/blue/work"],
      ["/red/plan/edit", "/blue/work/edit"],
      ["/red/boards", "/blue/boards"],
      ["/red/boards/new", "/blue/boards/new"],
    ])
      assert.equal((await request(from)).location, to);
    assert.match(await page("/blue/work"), /href="\/blue">blue<.*href="\/blue\/work">work</);
  },

  async "access is closed until each rule is filled in"({ page, request, submit }) {
    assert.match(await page("/closed"), /No products to show/);
    assert.doesNotMatch(await page("/read-only/7_CUP"), /<form/);
    for (const path of [
      "/closed/7_CUP",
      "/closed/new",
      "/read-only/8_P0001",
      "/read-only/7_CUP/edit",
    ]) {
      assert.equal((await request(path)).status, 404, path);
    }
    const fields = { storeId: "7", sku: "BOWL", title: "Changed", price: "1" };
    assert.match((await submit("/forms", fields, 0)).html, /This no longer exists/);
    for (const formAt of [1, 2, 3]) {
      assert.match((await submit("/forms", fields, formAt)).html, /You are not allowed/);
    }
    assert.match(await page("/products/7_CUP"), /<h1>Cup<\/h1>/);
    assert.equal((await request("/products/7_BOWL")).status, 404);
  },

  async "revalidate refreshes a cached page"({ page, submit }) {
    assert.match(await page("/cached/8/P0002"), /<h1>Part</);
    await submit("/cached/8/P0003");
    assert.match(await page("/cached/8/P0002"), /<h1>Fresh</);
  },

  async "a signed link opens its row, and a changed one none"({ page, request }) {
    const link = hrefOf(await page("/sales"), "Receipt");
    assert.match(await page(link), /<h1>CUP</);
    assert.equal((await request(link.replace("/1", "/2"))).status, 404);
  },

  async "findManyByKey keeps the order, and RecordLink takes tagged rows"({ page }) {
    const link = (sku) => `<a href="/stores/7/products/${sku}">[^<]+</a>`;
    assert.match(await page("/sales"), new RegExp(`${link(MUG)}<s>missing</s>${link("CUP")}`));
  },

  async "a grouping splits rows at midnight"({ page }) {
    assert.match(
      await page("/sales"),
      /"sales_day_CUP_2024-01-02">1<\/p><p id="sales_day_CUP_2024-01-01">2</,
    );
  },

  async "a write of several statements changes every row"({ page, submit }) {
    assert.match(await page("/sales"), /<output>0</);
    assert.equal((await submit("/sales")).status, 200);
    assert.match(await page("/sales"), /<output>1200</);
  },

  async "useRouteKey reads the key"({ page }) {
    assert.match(await page(`/stores/7/products/${MUG}`), /<h1>Product<\/h1><code>MUG 1\.5\/a</);
  },

  async "canonicalProxy redirects another spelling"({ request }) {
    const { status, location } = await request("/stores/007/products/MUG%201.5%2Fa?tab=1");
    assert.equal(status, 308);
    assert.match(location, new RegExp(`/stores/7/products/${MUG}\\?tab=1$`));
  },
};

export async function visit(origin, app) {
  for (const [name, check] of Object.entries({ ...CHECKS, ...NOTE_CHECKS })) {
    await check(browser(origin, app));
    console.log(`✓ ${name}`);
  }
}
