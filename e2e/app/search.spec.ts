import { fold } from "../../app/stores/search";
import { expect, testOf } from "../support/test";

const test = testOf("APP");
const once = { tag: "@once" };
const PRODUCTS = "/api/stores/7/products";

/** Adds products through the app, whose rules fill the folded columns. */
async function add(request, titlesBySku) {
  for (const [sku, title] of Object.entries(titlesBySku))
    await expect(await request.post(PRODUCTS, { data: { sku, title, price: 1 } })).toBeOK();
}

async function skusFound(request, q) {
  const response = await request.get("/stores/7", { params: { q } });
  await expect(response).toBeOK();
  return [...(await response.text()).matchAll(/aria-label="Select ([^"]+)"/g)].map(
    ([, sku]) => sku,
  );
}

test("a search ignores case and accents, and has no wildcards", once, async ({ request }) => {
  await add(request, { E: "Éclair", S: "Straße in Łódź", G: "Οδόσημο", Ü_1: "Back\\slash" });
  for (const [q, skus] of Object.entries({
    éclair: ["E"],
    ECLAIR: ["E"],
    "e\u0301cl": ["E"],
    "strasse  in lodz": ["S"],
    οδος: ["G"],
    u_1: ["Ü_1"],
    _: ["Ü_1"],
    "\\": ["Ü_1"],
    "%": ["A/B 50%"],
    "e%r": [],
    "\0": [],
    茶: ["茶碗"],
  })) {
    expect.soft(await skusFound(request, q), q).toEqual(skus);
  }
});

test("a search follows a new title, and a new SKU", once, async ({ request }) => {
  await request.patch(`${PRODUCTS}/MUG-01`, { data: { title: "Crème jug" } });
  await request.patch(`${PRODUCTS}/MUG-01`, { data: { sku: "PÔT" } });
  for (const q of ["creme", "pot"]) expect(await skusFound(request, q)).toEqual(["PÔT"]);
  expect(await skusFound(request, "mug")).toEqual([]);
});

test("a search for _ shows a page and the total of 1,500", once, async ({ page, open, db }) => {
  const skus = Array.from({ length: 1500 }, (_, n) => `N_${n}`);
  await db.product.createMany({
    data: skus.map((sku) => ({ storeId: 7, sku, foldedSku: fold(sku), title: "N", price: 1 })),
  });
  await open("/stores/7?q=_");
  await expect(page.getByRole("heading", { name: "Products (1500)" })).toBeVisible();
  await expect(page.locator("tbody a")).toHaveText(skus.toSorted().slice(0, 20));
});

test(
  "titles sort in any case and with any accent, and a second click turns the order",
  once,
  async ({ page, open, request }) => {
    await add(request, { Z: "Zebra", F: "Fig", É: "Éclair", E: "Earl Grey", A: "apple" });
    const first = ["apple", "Earl Grey", "Éclair", "Fig"];
    const titles = (count) => page.locator(`tbody tr:nth-child(-n+${count}) td:nth-child(2)`);
    await open("/stores/7");
    for (const [expected, order] of [
      [first, "ascending"],
      [["Zebra", "Tea of the month"], "descending"],
    ]) {
      await page.getByRole("link", { name: "Title" }).click();
      await expect(titles(expected.length)).toHaveText(expected);
      await expect(page.locator("th[aria-sort]")).toHaveAttribute("aria-sort", order);
    }
    await open("/shop/harbour-street");
    await expect(page.locator(".card:nth-child(-n+4) h2")).toHaveText(first);
  },
);
