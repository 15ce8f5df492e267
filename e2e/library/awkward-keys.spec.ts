import fc from "fast-check";
import { identity, part, route } from "to-param";
import { sweep } from "../../test/support/sweep";
import { expect, submit, testOf } from "../support/test";

const test = testOf("CLASSIC");

const echoRoute = route(
  "/echo/[storeId]/[id]",
  identity("Product", { storeId: part.int(), sku: part.string() }, { delimiter: "_" }),
);

const sayRoute = route("/say/awkward/[id]", echoRoute.identity.pick("sku"), { readable: true });
const plainRoute = route("/plain/[storeId]/[id]", echoRoute.identity, { readable: true });

const KNOWN_TRAPS = [
  "",
  " ",
  ".",
  "..",
  "x.rsc",
  "%",
  "%2F",
  "%25",
  "a%b",
  "a/b",
  "a,b",
  "new",
  "index",
  "raw",
  "_NEXTSEP_x",
  "__PAGE__",
  "~null",
  "a-",
  "[id]",
  "(.)x",
  "@slot",
  "\r\n",
  "</script>",
  "é",
  "e\u0301",
  "\ufeff",
  "茶碗",
  "😀",
];
const piece = fc.oneof(
  fc.constantFrom(...KNOWN_TRAPS, ..."-_~?#&+=\\;:'\"$*aZ0".split("")),
  fc.string({ unit: "binary", minLength: 1, maxLength: 1 }).filter((text) => text !== "\0"),
);
const sampled = fc.sample(fc.string({ unit: piece, minLength: 1, maxLength: 5 }), {
  seed: 4,
  numRuns: 400,
});
const all = [...new Set([...KNOWN_TRAPS, ...sampled])].slice(0, 200);
const skus = sweep(all, 15);

async function store(db) {
  expect(all).toHaveLength(200);
  await db.store.create({ data: { id: 1, name: "Awkward", slug: "awkward" } });
  await db.product.createMany({
    data: skus.map((sku) => ({ storeId: 1, sku, title: "Before", price: 0 })),
  });
}

const SPELLINGS = {
  strict: (sku) => echoRoute.path([1, sku]),
  readable: (sku) => sayRoute.path([sku]),
};

for (const server of ["CLASSIC", "NGINX"]) {
  for (const [spelling, pathOf] of Object.entries(SPELLINGS)) {
    test(`every layer gets the same key for ${skus.length} ${spelling} segments, through ${server}`, async ({
      page,
      open,
      request,
      db,
    }) => {
      const origin = process.env[`${server}_URL`];
      test.skip(!origin, "nginx is not installed");
      test.setTimeout(600_000);
      await store(db);

      for (const sku of skus) {
        const key = JSON.stringify({ storeId: 1, sku });
        const url = `${origin}${pathOf(sku)}/`;
        const response = await open(url);
        // Next takes the slash off what looks like a file, and the usual matcher skips any dot.
        const hasDot = pathOf(sku).includes(".");
        expect([
          hasDot ? response.url().replace(/\/?$/, "/") : response.url(),
          response.headers()["x-own-proxy"],
        ]).toEqual([url, hasDot ? undefined : "ran"]);
        await submit(page, "Send");
        await page.locator('#action:not([data-key=""])').waitFor({ state: "attached" });

        const seen = () =>
          page
            .locator("[data-key], meta[name=key]")
            .evaluateAll((all) =>
              Object.fromEntries(
                all.map((one) => [one.id || "metadata", one.dataset.key ?? one.content]),
              ),
            );
        // A mutation renders the page again, and its metadata is streamed after the rest.
        await expect
          .poll(seen)
          .toEqual({ layout: key, page: key, metadata: key, hook: key, action: key });
        expect(await (await request.get(`${url}raw/`)).text()).toBe(key);
      }
    });
  }
}

test(
  `ISR refreshes ${skus.length} readable segments`,
  { tag: "@once" },
  async ({ request, db }) => {
    test.setTimeout(600_000);
    await store(db);
    for (const sku of skus) {
      const title = async () =>
        /<h1>(.*?)<\/h1>/.exec(
          await (await request.get(`${plainRoute.path([1, sku])}/`)).text(),
        )?.[1];
      expect(await title(), sku).toBe("Before");
      await db.product.update({
        where: { storeId_sku: { storeId: 1, sku } },
        data: { title: "After" },
      });
      expect(await title(), sku).toBe("Before");
      await request.post("/revalidate/", { data: echoRoute.identity.toParam([1, sku]) });
      expect(await title(), sku).toBe("After");
    }
  },
);

test(
  "a key that holds a folder's name finds its own row",
  { tag: "@once" },
  async ({ request, db }) => {
    const keys = ["[id]x", "[id]xx", "[store]", "awkward"];
    await db.store.create({ data: { id: 1, name: "Awkward", slug: "awkward" } });
    await db.product.createMany({
      data: keys.map((sku) => ({ storeId: 1, sku, title: "", price: 0 })),
    });
    for (const sku of keys) {
      const response = await request.get(`/say/awkward/${sku}/raw/`);
      expect(await response.json()).toEqual({ storeId: 1, sku });
    }
  },
);

test("nginx does decode the path", { tag: "@once" }, async ({ request }) => {
  test.skip(!process.env.NGINX_URL, "nginx is not installed");
  const status = async (origin) => (await request.get(`${origin}/echo/7%2FMUG-01/`)).status();
  expect([await status(process.env.CLASSIC_URL), await status(process.env.NGINX_URL)]).toEqual([
    404, 200,
  ]);
});
