import { assertUniqueIds, selectorFor } from "to-param/testing";
import { Product } from "../../app/generated/identities";
import { answerTo, expect, submit, testOf } from "../support/test";

const test = testOf("CACHED");

test("links get the base path", async ({ page, open }) => {
  await open("/base");
  await expect(page.getByText("By record")).toHaveAttribute("href", "/base/p/8/A~2FB~2050~25/");
  await page.getByText("By path").click();
  await expect(page).toHaveURL("/base/p/8/v1~2E2/?tab=a");
  await expect(page.getByRole("heading")).toHaveText("Pour-over kettle");
});

test("the proxy keeps the base path", { tag: "@once" }, async ({ request }) => {
  const response = await request.get("/base/p/08/v1.2?tab=a", { maxRedirects: 0 });
  expect([response.status(), response.headers().location]).toEqual([308, "/base/p/8/v1~2E2?tab=a"]);
  expect(await answerTo(request, "/base/p/08/MUG-01/?tab=a")).toBe("308 /base/p/8/MUG-01/?tab=a");
  expect((await request.get("/base/p/8/a%b/")).status()).toBe(404);
});

for (const length of [5, 1100]) {
  test(`the tag refreshes cached data for a key of ${length} characters`, async ({
    page,
    open,
    db,
  }, { project }) => {
    // The cache outlives a test, so each has its own key.
    const sku = project.name.padEnd(length, "x");
    await db.product.create({ data: { storeId: 7, sku, title: "Cached", price: 0 } });
    await open(`/base/p/7/${sku}`);
    await db.product.updateMany({ where: { sku }, data: { title: "Behind the cache" } });
    await open(`/base/p/7/${sku}`);
    await expect(page.getByRole("heading")).toHaveText("Cached");
    await submit(page, "Retitle");
    await expect(page.getByRole("heading")).toHaveText("From a form");
    await open(`/base/p/7/${sku}`);
    await expect(page.getByRole("heading")).toHaveText("From a form");
  });
}

test(
  "a resource and a schema work inside next-safe-action",
  { tag: "@js-only" },
  async ({ page, open }) => {
    await open("/base/p/7/A~2FB~2050~25");
    await submit(page, "Read the key");
    await expect(page.locator("output")).toHaveText("7 and A/B 50%");
    await submit(page, "Read junk");
    await expect(page.locator("output")).toContainText("Not a valid Product param");
    await submit(page, "Retitle safely");
    await expect(page.getByRole("heading")).toHaveText("From a safe action");
  },
);

test(
  "a legacy redirect from a route handler keeps the base path",
  { tag: "@once" },
  async ({ request }) => {
    expect(await answerTo(request, "/base/old/7/MUG-01.html")).toBe("308 /base/old/7/MUG-01");
  },
);

test(
  "a missing record is a true 404, and a moved one a true redirect",
  { tag: "@js-only" },
  async ({ page, open, request }) => {
    expect(await answerTo(request, "/base/s/harbour-street/nope/")).toBe("404");
    const missing = await request.get("/base/s/harbour-street/nope/");
    expect(missing.headers()["cache-control"]).toBe("private, no-store");
    await open("/base/s/harbour-street/TEA-101");
    const answer = await submit(page, "Rename");
    await expect(page).toHaveURL("/base/s/harbour-street/RENAMED/");
    expect(await answer.text().catch(() => "")).not.toContain("what a handler returns");
    expect(await answerTo(request, "/base/s/harbour-street/TEA-101/more/?tab=a")).toBe(
      "307 /base/s/harbour-street/RENAMED/more/?tab=a",
    );
    // The page answers the router itself, so the proxy makes no lookup for it.
    for (const headers of [{ "sec-fetch-dest": "empty" }, { "next-url": "/" }]) {
      expect(await answerTo(request, "/base/s/harbour-street/nope/", headers)).toBe("200");
    }
  },
);

test(
  "a row morphs into its page, and the kept list does not count as a repeat",
  { tag: "@js-only" },
  async ({ page, open }) => {
    await open("/base/s/harbour-street");
    await page.getByRole("link", { name: "Stoneware mug" }).waitFor();
    await page.evaluate(() => {
      const start = document.startViewTransition.bind(document);
      globalThis.animated = [];
      document.startViewTransition = (options) => {
        const transition = start(options);
        void transition.ready.then(
          () =>
            globalThis.animated.push(
              ...document.getAnimations().map((one) => one.effect.pseudoElement),
            ),
          () => {},
        );
        return transition;
      };
    });
    await page.getByRole("link", { name: "Stoneware mug" }).click();
    await expect(page.getByRole("heading")).toHaveText("Stoneware mug");
    await expect
      .poll(() => page.evaluate(() => globalThis.animated))
      .toContain("::view-transition-new(product_7_MUG-01)");

    await expect(page.locator(selectorFor(Product, [7, "MUG-01"]))).toHaveCount(2);
    await expect(page.locator(selectorFor(Product, [7, "MUG-01"], { visible: true }))).toHaveText(
      "Stoneware mug",
    );
    assertUniqueIds(await page.content());
  },
);
