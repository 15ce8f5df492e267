import fc from "fast-check";
import { expect, test } from "vitest";
import { edited, edits, identityWithKeys, seeded } from "../../test/support/arbitraries.ts";
import { canonicalPath, identity, part, route } from "../index.ts";

const Product = identity("Product", { storeId: part.int(), sku: part.string() });
const productRoute = route("/stores/[storeId]/products/[id]", Product, {
  reserved: ["export.csv", "@mine"],
});
const storeRoute = route("/stores/[id]", identity("Store", { id: part.int() }));

test.each([
  ["string int", "_", "New%20York_1", "New~20York_1"],
  ["string", "_", "v1.2", "v1~2E2"],
  ["string", "_", "a--b", "a~2D~2Db"],
  ["string", "_", "%E8%8C%B6", "~E8~8C~B6"],
  ["string", "_", "a%2541", "a~2541"],
  ["string", "_", "v1%7E2E2", "v1~2E2"],
  ["string", "_", "~61~2e", "a~2E"],
  ["string", "_", "~6eew", "~6Eew"],
  ["int", "-", "-3", "~2D3"],
  ["int int", "-", "1--003", "1-~2D3"],
  ["int string", "_", "7_a__b", "7_a~5F~5Fb"],
  ["float int", "-", "1e-7-3", "1e~2D7-3"],
  ["string date", "-", "a.b-c-2024-01-01", "a~2Eb-c-2024-01-01"],
  ["string string", "_", "a_b_v1.2", "a_b_v1~2E2"],
  ["decimal", "_", "01.50", "1~2E5"],
  ["decimal", "_", "10.0", "10"],
  ["bytes", "_", "00FF", "00ff"],
  ["uuid", "-", "B54E6D56-8134-4E01-8450-91B0080BA4BC", "b54e6d56-8134-4e01-8450-91b0080ba4bc"],
  ["int", "_", "7", null],
  ["int", "_", "2junk", null],
  ["int", "_", "+1", null],
  ["int", "_", "-0", null],
  ["int int", "_", "1_2_3", null],
  ["date", "_", "2024-02-30", null],
  ["date", "_", "2024-1-1", null],
  ["decimal", "_", "1e3", null],
  ["datetime", "_", "2024-01-01T000000Z", null],
  ["string string", "-", "a--b", null],
  ["string int", "-", "a--3", null],
  ["string", "_", "a%b", null],
  ["string", "_", "a~b", null],
  ["string", "_", "a~FF", null],
  ["string", "_", "\ud800", null],
  ["string", "_", "%6Eew", null],
])("%s under %s: %s gives %s", (kinds, delimiter, segment, expected) => {
  const parts = Object.fromEntries(kinds.split(" ").map((kind, at) => [`f${at}`, part[kind]()]));
  const routes = [route("/t/[id]", identity("Thing", parts, { delimiter }))];
  expect(canonicalPath(routes, `/t/${segment}`)).toBe(expected && `/t/${expected}`);
});

test.each([
  ["/stores/007/products/v1.2/edit?tab=a#x", "/stores/7/products/v1~2E2/edit?tab=a#x"],
  ["/stores/007/products/a/", "/stores/7/products/a/"],
  ["/stores/007/products/new", "/stores/7/products/new"],
  ["/stores/7/products/new", null],
  ["/stores/7/products/export.csv", null],
  ["/stores/7/products/@mine", null],
  ["/stores/7/products/%40mine", null],
  ["/stores/7/products/@yours", "/stores/7/products/~40yours"],
  ["/elsewhere/007", null],
  ["//stores/007", null],
  ["https://example.com/stores/007", null],
  [`/stores/7/products/${".".repeat(6000)}`, null],
])("%# keeps sub-paths and leaves siblings alone", (path, expected) => {
  expect(canonicalPath([storeRoute, productRoute], path)).toBe(expected);
});

test("a static folder of a listed route is not read as a key", () => {
  const Tag = identity("Tag", { name: part.string() });
  const routes = [route("/t/[id]", Tag), route("/t/v1.0/[id]", storeRoute.identity)];
  expect(canonicalPath(routes, "/t/v1.0/07")).toBe("/t/v1.0/7");
  expect(canonicalPath(routes, "/t/v1.0/junk")).toBeNull();
});

test("a catch-all is corrected piece by piece", () => {
  const routes = [route("/s/[storeId]/[...name]", Product)];
  expect(canonicalPath(routes, "/s/7/a.b/c%2Fd/")).toBe("/s/7/a~2Eb/c/d/");
});

test("a legacy URL goes to today's", () => {
  const legacy = ({ id }) => ({ storeId: Number(id.split(":")[0]), sku: id.split(":")[1] });
  const routes = [route("/[locale]/p/[id]", Product, { legacy })];
  expect(canonicalPath(routes, "/de/p/7%3AMUG/edit")).toBe("/de/p/7-MUG/edit");
  expect(canonicalPath(routes, "/de/p/x:MUG")).toBeNull();
});

test.each(["\\evil.example", "%5Cevil.example", "%2Fevil.example", "\t\\evil.example"])(
  "a first segment %j never leads off the site",
  (first) => {
    for (const verbatim of [[], ["site"]]) {
      const routes = [route("/[site]/[id]", storeRoute.identity, { verbatim })];
      const path = canonicalPath(routes, `/${first}/007`) ?? "/";
      expect(new URL(path, "https://site.example").host).toBe("site.example");
    }
  },
);

test("percent-encoding is forgiven, and no redirect is redirected again", () => {
  fc.assert(
    fc.property(identityWithKeys, edits, ({ Thing, keys }, changes) => {
      const routes = [route("/t/[id]", Thing)];
      const param = Thing.toParam(keys[0]);
      const encoded = param.replace(/./g, (c) => `%${c.charCodeAt(0).toString(16)}`);
      expect(canonicalPath(routes, `/t/${encoded}`)).toBe(`/t/${param}`);

      const target = canonicalPath(routes, `/t/${edited(param, changes)}`) ?? `/t/${param}`;
      expect(Thing.fromParam(target.split("/")[2])).not.toBeNull();
      expect(canonicalPath(routes, target)).toBeNull();
    }),
    seeded,
  );
});
