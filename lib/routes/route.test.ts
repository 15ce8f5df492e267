import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seeded, text } from "../../test/support/arbitraries.ts";
import { identity, part, route } from "../index.ts";

const options = { delimiter: "_" };
const Product = identity("Product", { storeId: part.int(), sku: part.string() }, options);
const Line = identity("Line", { storeId: part.int(), order: part.int(), n: part.int() }, options);
const productRoute = route("/stores/[storeId]/products/[id]", Product);
const mug = { storeId: 7, sku: "MUG-01" };

test("one segment holds the whole key", () => {
  expect(route("/p/[id]", Product).path(mug)).toBe("/p/7_MUG-01");
});

test("an earlier segment holds its field, and the last the rest", () => {
  expect(productRoute.path([7, "a_b/c"])).toBe("/stores/7/products/a_b~2Fc");
  expect(productRoute.path([7, "new"])).toBe("/stores/7/products/~6Eew");
  expect(productRoute.parse({ storeId: "7", id: "MUG-01" })).toEqual(mug);
});

test.each([null, "x", {}, { storeId: "07", id: "a" }, { storeId: "7", id: ["a"] }])(
  "parse gives null for %j",
  (params) => expect(productRoute.parse(params)).toBeNull(),
);

test("query and hash are encoded, and empty values left out", () => {
  const query = { q: "a&b", tag: [1, 2], page: null };
  expect(productRoute.path(mug, { query, hash: "a b" })).toBe(
    "/stores/7/products/MUG-01?q=a%26b&tag=1&tag=2#a%20b",
  );
  expect(productRoute.path(mug, { query: {} })).toBe("/stores/7/products/MUG-01");
  expect(productRoute.path(mug, { query: new URLSearchParams("a=1") })).toMatch(/\?a=1$/);
});

test("a child keeps the key where it is", () => {
  expect(productRoute.child("/edit").path(mug)).toBe("/stores/7/products/MUG-01/edit");
  expect(productRoute.child("/[tab]").path(mug, { tab: "x" })).toBe("/stores/7/products/MUG-01/x");
});

test("route groups stay out of the path", () => {
  expect(route("/(shop)/p/[id]", Product).path(mug)).toBe("/p/7_MUG-01");
});

test("segments mapped by hand", () => {
  const lineRoute = route("/o/[o]/l/[id]", Line, { segments: { o: ["storeId", "order"] } });
  expect(lineRoute.path([7, 1001, 2])).toBe("/o/7_1001/l/2");
  expect(lineRoute.parse({ o: "7_1001", id: "2" })).toEqual({ storeId: 7, order: 1001, n: 2 });
});

describe("segments outside the key", () => {
  const localized = route("/[locale]/p/[id]", Product);

  test("are given or fixed, and stay text", () => {
    expect(localized.path(mug, { locale: "en-GB" })).toBe("/en-GB/p/7_MUG-01");
    expect(localized.with({ locale: "de" }).child("/edit").path(mug)).toBe("/de/p/7_MUG-01/edit");
    expect(localized.path(mug, { locale: "/x.y" })).toBe("/~2Fx~2Ey/p/7_MUG-01");
    expect(() => localized.path(mug)).toThrow("[locale] has no value");
  });

  test("can be verbatim", () => {
    const verbatim = route("/[site]/p/[id]", Product, { verbatim: ["site"] });
    expect(verbatim.path(mug, { site: "acmé.example" })).toBe("/acm%C3%A9.example/p/7_MUG-01");
    expect(() => verbatim.path(mug, { site: ".." })).toThrow("can't be a segment");
  });

  test("can be read from a relation", () => {
    const bySlug = route("/[store]/[id]", Product.pick("sku"), {
      segments: { store: (row) => row.store.slug },
    });
    expect(bySlug.path({ ...mug, store: { slug: "north" } })).toBe("/north/MUG-01");
    expect(() => bySlug.path(mug)).toThrow("check your `include`");
  });
});

test("a field from the login stays out of the URL", () => {
  const scoped = route("/p/[id]", Product, { scope: ["storeId"] });
  expect(scoped.path(mug)).toBe("/p/MUG-01");
  expect(scoped.parse({ id: "MUG-01", storeId: "8" })).toEqual({ sku: "MUG-01" });
});

describe("a catch-all segment", () => {
  const spread = route("/s/[storeId]/[...name]", Product);

  test("spreads text over segments", () => {
    expect(spread.path([7, "folder/edit//a.b"])).toBe("/s/7/folder/~65dit/~empty/a~2Eb");
    expect(spread.parse({ storeId: "7", name: ["a~2Fb"] })).toBeNull();
    expect(spread.parse({ storeId: "7", name: [] })).toBeNull();
  });

  test("loses nothing", () => {
    fc.assert(
      fc.property(text, (sku) => {
        const name = spread.path([7, sku]).split("/").slice(3);
        expect(spread.parse({ storeId: "7", name })).toEqual({ storeId: 7, sku });
      }),
      seeded,
    );
  });
});

test("a segment's own spelling is checked against the parts", () => {
  const own = route("/p/[id]", Product, {
    segments: {
      id: {
        format: ({ storeId, sku }) => `${storeId}:${sku}`,
        parse: (id) => ({ storeId: Number(/^(.+):/.exec(id)[1]), sku: id.split(":")[1] }),
      },
    },
  });
  expect(own.path([7, "a b"])).toBe("/p/7%3Aa%20b");
  expect(own.parse({ id: "7%3Aa%20b" })).toEqual({ storeId: 7, sku: "a b" });
  expect(own.parse({ id: "7:a b" })).toEqual({ storeId: 7, sku: "a b" });
  expect([own.parse({ id: "x:a" }), own.parse({ id: "throws" })]).toEqual([null, null]);
  expect(() => own.path({ storeId: 7 })).toThrow('the key part "sku" is undefined');
});

test.each([
  ["p/[id]", {}, "write it as"],
  ["/p", {}, "no segment holds storeId, sku"],
  ["/[storeId]/[sku]/[id]", {}, "no key field is left for [id]"],
  ["/[id]/[id]", {}, "appears twice"],
  ["/[[...id]]", {}, "neither [name] nor [...name]"],
  ["/[...id]", {}, "exactly one string part"],
  ["/[storeId]/[...id]/x", {}, "must come last"],
  ["/[id]", { segments: { id: ["sku"] } }, "no segment holds storeId"],
  ["/[id]", { segments: { id: ["title"] } }, '"title" is not a key field'],
  ["/[id]", { segments: { other: ["sku"] } }, "there is no segment [other]"],
  ["/[hash]/[id]", {}, "the name of an option"],
])("%s with %j is refused when declared", (pattern, routeOptions, message) => {
  expect(() => route(pattern, Product, routeOptions)).toThrow(message);
});
