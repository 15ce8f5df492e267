import { parse } from "csv-parse/sync";
import { expect, testOf } from "../support/test";

const test = testOf("APP");
const ONCE = { tag: "@once" };
const PRODUCTS = "/api/stores/7/products";
const JSON_BODY = { "content-type": "application/json" };
const KETTLE = { sku: " k/1 ", title: "Kettle", price: 12.5 };

async function answerOf(sending) {
  const response = await sending;
  expect(response.headers()["cache-control"]).toBe("private, no-store");
  return [response.status(), await response.json()];
}
const codesOf = async (sending) => {
  const [status, { codes }] = await answerOf(sending);
  return [status, codes];
};

test("a client creates, reads, renames and deletes a product", ONCE, async ({ request }) => {
  const created = await request.post(PRODUCTS, { data: KETTLE });
  const product = { storeId: 7, sku: "K/1", title: "Kettle", price: "12.5", archived: false };
  const { location } = created.headers();
  expect([await answerOf(created), location]).toEqual([[201, product], `${PRODUCTS}/K~2F1`]);
  expect(await answerOf(request.get(location))).toEqual([200, product]);

  const renamed = { ...product, sku: "K2", archived: true };
  const change = { sku: "k2", archived: true, was: { title: "Kettle" } };
  expect(await answerOf(request.patch(location, { data: change }))).toEqual([200, renamed]);
  expect(await answerOf(request.get(location))).toEqual([200, renamed]);
  expect((await request.delete(location)).status()).toBe(404);

  expect((await request.delete(`${PRODUCTS}/K2`)).status()).toBe(204);
  expect(await answerOf(request.get(`${PRODUCTS}/K2`))).toEqual([404, { error: "Not found" }]);
  const form = { sku: "F", title: "From a form", price: "1" };
  expect((await request.post(PRODUCTS, { form })).status()).toBe(201);
});

test("each refusal has its status, and writes nothing", ONCE, async ({ request, db }) => {
  const { sku } = await db.orderLine.findFirst({ where: { storeId: 7, sku: "MUG-01" } });
  const [mug, before] = [`${PRODUCTS}/${sku}`, await db.product.findMany()];
  const post = (data, headers = JSON_BODY) => request.post(PRODUCTS, { data, headers });

  expect(await answerOf(request.patch(mug, { data: { sku: "TEA-110" } }))).toEqual([
    409,
    {
      error: "Conflict",
      errors: { sku: ["This is already taken."] },
      codes: { sku: ["taken"] },
    },
  ]);
  const stale = { title: "New", was: { title: "Another" } };
  expect([
    await codesOf(request.patch(mug, { data: stale })),
    await codesOf(request.delete(mug)),
    await codesOf(post({ ...KETTLE, price: "free" })),
    await codesOf(post({ ...KETTLE, storeId: 8 })),
    await codesOf(post([])),
    await codesOf(post(Buffer.from("{"))),
    await codesOf(post("sku", { "content-type": "text/plain" })),
    await codesOf(post({ ...KETTLE, title: "x".repeat(1_100_000) })),
    await codesOf(request.get(`${PRODUCTS}?after=junk`)),
    await codesOf(request.get(`${PRODUCTS}?sort=junk`)),
  ]).toEqual([
    [409, { $form: ["stale"] }],
    [409, { $form: ["in-use"] }],
    [422, { price: ["invalid"] }],
    [422, { $form: ["invalid"] }],
    [422, { $form: ["invalid"] }],
    [400, { $form: ["unreadable"] }],
    [415, { $form: ["unreadable"] }],
    [413, { $form: ["too-large"] }],
    [400, { after: ["invalid"] }],
    [400, { sort: ["invalid"] }],
  ]);

  const [forbidden, missing] = [
    [403, { error: "Forbidden" }],
    [404, { error: "Not found" }],
  ];
  const asViewer = { headers: { cookie: "editor_of=none" }, data: KETTLE };
  expect([
    await answerOf(request.post(PRODUCTS, asViewer)),
    await answerOf(request.patch(mug, asViewer)),
    await answerOf(request.delete(mug, { headers: { origin: "https://other.example" } })),
    await answerOf(request.get("/api/stores/8/products")),
    await answerOf(request.get("/api/stores/8/products.csv")),
    await answerOf(request.post("/api/stores/8/products", { data: KETTLE })),
  ]).toEqual([forbidden, forbidden, forbidden, missing, missing, missing]);
  expect(await db.product.findMany()).toEqual(before);
});

const addMany = (db, length) =>
  db.product.createMany({
    data: Array.from({ length }, (_, n) => ({
      storeId: 7,
      sku: `N${n}`,
      title: "N",
      price: n % 7,
    })),
  });

test("a client pages to the end", ONCE, async ({ request, db }) => {
  await addMany(db, 70);
  const stored = await db.product.findMany({
    where: { storeId: 7 },
    orderBy: [{ price: "asc" }, { sku: "asc" }],
  });
  const skus = [];
  for (let query = "?sort=price"; query;) {
    const [status, { products, total, next }] = await answerOf(request.get(PRODUCTS + query));
    expect([status, total]).toEqual([200, stored.length]);
    skus.push(...products.map(({ sku }) => sku));
    query = next;
  }
  expect(skus).toEqual(stored.map(({ sku }) => sku));
});

test("the export has every product of the store, as text", ONCE, async ({ page, open, db }) => {
  await addMany(db, 1200);
  const title = '=HYPERLINK("x"),\né';
  await db.product.create({ data: { storeId: 7, sku: "-1", title, price: 2 } });
  await open("/stores/7");
  const link = await page.getByRole("link", { name: "Export as CSV" }).getAttribute("href");
  const response = await page.request.get(link);
  expect(response.headers()["content-disposition"]).toBe('attachment; filename="products-7.csv"');
  const rows = parse(await response.body(), { bom: true, columns: true });
  expect(rows).toHaveLength(await db.product.count({ where: { storeId: 7 } }));
  expect(rows).toContainEqual({ SKU: "'-1", Title: `'${title}`, Price: "2.00", Archived: "no" });
});
