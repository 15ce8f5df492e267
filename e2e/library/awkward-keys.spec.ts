import fc from "fast-check";
import { identity, part, route } from "to-param";
import { sweep } from "../../test/support/sweep";
import { expect, submit, testOf } from "../support/test";

const test = testOf("CLASSIC");

const echoRoute = route(
  "/echo/[storeId]/[id]",
  identity("Product", { storeId: part.int(), sku: part.string() }, { delimiter: "_" }),
);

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

for (const server of ["CLASSIC", "NGINX"]) {
  test(
    `every layer gets the same key for ${skus.length} strings, through ${server}`,
    { tag: "@sweep" },
    async ({ page, open, request, db }) => {
      const origin = process.env[`${server}_URL`];
      test.skip(!origin, "nginx is not installed");
      test.setTimeout(600_000);
      expect(all).toHaveLength(200);
      await db.store.create({ data: { id: 1, name: "Awkward" } });
      await db.product.createMany({
        data: skus.map((sku) => ({ storeId: 1, sku, title: "", price: 0 })),
      });

      for (const sku of skus) {
        const key = JSON.stringify({ storeId: 1, sku });
        const url = `${origin}${echoRoute.path([1, sku])}/`;
        const response = await open(url);
        expect([response.url(), response.headers()["x-own-proxy"]]).toEqual([url, "ran"]);
        await submit(page, "Send");
        await page.locator('#action:not([data-key=""])').waitFor({ state: "attached" });

        const seen = await page
          .locator("[data-key], meta[name=key]")
          .evaluateAll((all) =>
            Object.fromEntries(
              all.map((one) => [one.id || "metadata", one.dataset.key ?? one.content]),
            ),
          );
        const handler = await (await request.get(`${url}raw/`)).text();
        expect({ ...seen, handler }).toEqual({
          layout: key,
          page: key,
          metadata: key,
          hook: key,
          action: key,
          handler: key,
        });
      }
    },
  );
}

test("nginx does decode the path", { tag: "@once" }, async ({ request }) => {
  test.skip(!process.env.NGINX_URL, "nginx is not installed");
  const status = async (origin) => (await request.get(`${origin}/echo/7%2FMUG-01/`)).status();
  expect([await status(process.env.CLASSIC_URL), await status(process.env.NGINX_URL)]).toEqual([
    404, 200,
  ]);
});
