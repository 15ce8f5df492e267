import assert from "node:assert/strict";
import { browser } from "./browser.js";

const MUG = "MUG~201~2E5~2Fa";

const CHECKS = {
  async "the list links to a composite key, and pages"({ page, request }) {
    const list = await page("/products");
    assert.match(
      list,
      new RegExp(`id="product_7_MUG--201--2E5--2Fa"><a href="/products/7_${MUG}"`),
    );
    assert.match(list, /href="\?after=8_P0048"/);
    assert.match(await page("/products?after=8_P0048"), /<ul><li id="product_8_P0049"/);
    assert.equal((await request("/products?after=junk")).status, 404);
    assert.equal((await request("/products?after=8_a~00")).status, 404);
  },

  async "a page finds its row, and no other"({ page, request }) {
    assert.match(await page(`/products/7_${MUG}`), /<h1>Mug<\/h1>/);
    assert.equal((await request(`/products/8_${MUG}`)).status, 404);
    assert.equal((await request("/products/junk")).status, 404);
  },

  async "an action updates its row"({ page, submit }) {
    assert.equal((await submit(`/products/7_${MUG}`, { title: "Tall mug" })).status, 200);
    assert.match(await page(`/products/7_${MUG}`), /<h1>Tall mug<\/h1>/);
  },

  async "an action deletes a row with a Bytes key"({ page, submit }) {
    assert.match(await page("/links"), /href="\/links\/example~2Ecom_00ff"/);
    assert.equal((await submit("/links/example~2Ecom_00ff")).location, "/links");
    assert.match(await page("/links"), /No links to show/);
  },

  async "access is closed until each rule is filled in"({ page, request, submit }) {
    assert.match(await page("/closed"), /No products to show/);
    assert.equal((await request("/closed/7_CUP")).status, 404);
    assert.doesNotMatch(await page("/read-only/7_CUP"), /<form/);
    assert.equal((await request("/read-only/8_P0001")).status, 404);
    for (const formAt of [0, 1]) {
      assert.equal((await submit("/forms", { title: "Changed" }, formAt)).status, 404);
    }
    assert.match(await page("/products/7_CUP"), /<h1>Cup<\/h1>/);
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

export async function visit(origin) {
  for (const [name, check] of Object.entries(CHECKS)) {
    await check(browser(origin));
    console.log(`✓ ${name}`);
  }
}
