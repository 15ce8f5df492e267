import { answerTo, expect, setCookie, submit, tamper, testOf } from "../support/test";

const test = testOf("CLASSIC");
const once = { tag: "@once" };
const archived = (db) => db.product.count({ where: { archived: true } });

test("layout, page and metadata share one query", once, async ({ request }) => {
  const count = async () => (await request.post("/queries/")).json();
  const before = await count();
  await request.get("/echo/7/v1~2E2/");
  expect((await count()) - before).toBe(1);
});

test("a route handler answers 404 for a bad key", once, async ({ request }) => {
  expect((await request.get("/echo/7/nope/raw/")).status()).toBe(404);
  expect((await request.get("/echo/x/MUG-01/raw/")).status()).toBe(404);
});

test("the proxy keeps the trailing slash, and stays on the site", once, async ({ request }) => {
  for (const [from, to] of [
    ["/echo/007/a%20b/raw/?x=%2F", "/echo/7/a~20b/raw/?x=%2F"],
    ["/%2Fhost/shops/a/b/", "/~2Fhost/shops/a/b/"],
    ["/de/shops/Market%20Square/A/B%2050%25/", "/de/shops/Market~20Square/A/B~2050~25/"],
  ]) {
    const response = await request.get(from, { maxRedirects: 0 });
    expect([response.status(), response.headers().location]).toEqual([308, to]);
  }
  expect(await answerTo(request, "/echo/7/a%b/")).toBe("404");
  expect(await answerTo(request, "/echo/7/a%b/", { "x-forwarded-proto": "https" })).toBe("404");
});

test("a segment outside the key can't bring a NUL to the finder", once, async ({ request }) => {
  expect(await answerTo(request, "/de/shops/~00/MUG-01/")).toBe("404");
});

test(
  "a spelling that reads the row is corrected once the row is found",
  once,
  async ({ request }) => {
    for (const id of ["MUG-01", "MUG-01%2Bold"]) {
      expect(await answerTo(request, `/titled/7/${id}/`)).toBe(
        "307 /titled/7/MUG-01%2BStoneware%20mug",
      );
    }
    expect(await answerTo(request, "/titled/7/MUG-01%2BStoneware%20mug/")).toBe("200");
  },
);

for (const [form, sku] of [
  [0, "A/B 50%"],
  [1, "MUG-01"],
]) {
  test(`outside segments reach a mutation, with ${form ? "a bound key, which wins" : "a KeyInput"}`, async ({
    page,
    open,
  }) => {
    await open("/de/shops/Market~20Square/A/B~2050~25/");
    await page.getByRole("button").nth(form).click();
    const expected = { storeId: 8, sku, locale: "de", shop: "Market Square", intent: "write" };
    await expect(page.locator("output").nth(form)).toHaveAttribute(
      "data-key",
      JSON.stringify(expected),
    );
  });
}

test.describe("a field that the login supplies", () => {
  test.beforeEach(({ page, baseURL }) => setCookie(page, baseURL, "store", "8"));

  test("comes from scope()", async ({ page, open, request, db }) => {
    expect((await request.get("/mine/MUG-01/")).status()).toBe(404);
    await open("/mine/MUG-01/");
    await expect(page.getByRole("heading")).toHaveText("8_MUG-01");
    await submit(page, "Archive");
    expect(await db.product.findMany({ where: { archived: true } })).toMatchObject([
      { storeId: 8 },
    ]);
  });

  test("never comes from the form", async ({ page, open, failed, db }) => {
    await open("/mine/MUG-01/");
    await tamper(page, "7_MUG-01");
    await failed("Archive", "not-found");
    expect(await archived(db)).toBe(0);
  });

  test("notFound passes through a mutation", async ({ open, refused }) => {
    await open("/mine/MUG-01/");
    await refused("Give up");
  });

  test("a legacy URL redirects without the proxy", async ({ page, open }) => {
    await open("/mine/v1.2.html");
    await expect(page).toHaveURL("/mine/v1~2E2/");
  });
});

test.describe("ISR", () => {
  const title = async (request, path) =>
    /<h1>(.*?)<\/h1>/.exec(await (await request.get(path)).text())?.[1];

  test("static params prerender awkward keys", once, async ({ request }) => {
    const response = await request.get("/isr/8/A~2FB~2050~25/");
    expect(response.headers()["x-nextjs-cache"]).toBe("HIT");
  });

  for (const [name, sku, segment] of [
    ["a short key", "a,b.c", "a~2Cb~2Ec"],
    ["a key past the limit of revalidatePath", ".".repeat(400), "~2E".repeat(400)],
  ]) {
    test(`revalidate refreshes ${name}`, once, async ({ request, db }) => {
      const path = `/isr/7/${segment}/`;
      await db.product.create({ data: { storeId: 7, sku, title: "Before", price: 0 } });
      expect(await title(request, path)).toBe("Before");
      await db.product.updateMany({ where: { sku }, data: { title: "After" } });
      expect(await title(request, path)).toBe("Before");
      await request.post("/revalidate/", { data: `7_${segment}` });
      expect(await title(request, path)).toBe("After");
    });
  }

  test("a create refreshes a page that was cached as missing", once, async ({ request }) => {
    const path = "/plain/7/LATER/";
    await request.get(path);
    const cached = await request.get(path);
    expect([cached.status(), cached.headers()["x-nextjs-cache"]]).toEqual([404, "HIT"]);
    await request.put("/revalidate/", { data: "LATER" });
    expect(await title(request, path)).toBe("New");
  });

  test("a rename refreshes both pages", async ({ page, open, request, javaScriptEnabled }) => {
    const [store, status] = [
      javaScriptEnabled ? 7 : 8,
      async (path) => (await request.get(path)).status(),
    ];
    expect(await status(`/isr/${store}/RENAMED/`)).toBe(404);
    await open(`/isr/${store}/TEA-101/`);
    await submit(page, "Rename");
    await expect(page).toHaveURL(new RegExp(`/isr/${store}/RENAMED/?$`));
    await expect(page.getByRole("heading")).toHaveText("Loose tea no. 101");
    expect([
      await status(`/isr/${store}/TEA-101/`),
      await status(`/isr/${store}/RENAMED/`),
    ]).toEqual([404, 200]);
  });
});

test("nuqs keeps a key in the query string", { tag: "@js-only" }, async ({ page, open }) => {
  await open("/picked/?product=junk");
  await expect(page.getByRole("heading")).toHaveText("Nothing");
  await page.getByRole("button").click();
  await expect(page).toHaveURL("/picked/?product=7_A~2FB~2050~25");
  await expect(page.getByRole("heading")).toHaveText("Half-price sampler");
  await page.reload();
  await expect(page.getByRole("button", { pressed: true })).toBeVisible();
});

// These come last, since a write of so many rows expires all that the app has cached.
test.describe("a bulk mutation", () => {
  test.beforeEach(({ db }) =>
    db.product.createMany({
      data: Array.from({ length: 10_001 }, (_, at) => ({
        storeId: 7,
        sku: `BULK-${at}`,
        title: "",
        price: 0,
      })),
    }),
  );

  test("takes 10,000 keys and drops duplicates", async ({ page, open, db }) => {
    await open("/bulk/?keys=10000");
    await submit(page, "Archive");
    await expect(page).toHaveURL("/bulk/?done=10000");
    expect(await archived(db)).toBe(10_000);
  });

  for (const [limit, query] of [
    ["the default limit", "keys=10001"],
    ["a limit of two", "keys=3&few=1"],
  ]) {
    test(`refuses one key more than ${limit}`, async ({ open, failed, db }) => {
      await open(`/bulk/?${query}`);
      await failed("Archive", "too-many");
      expect(await archived(db)).toBe(0);
    });
  }
});
