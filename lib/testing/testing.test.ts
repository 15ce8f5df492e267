import { describe, expect, test } from "vitest";
import { identity, part, route } from "../index.ts";
import { awkwardValues } from "./awkward-keys.ts";
import { assertRoundTrips, assertUniqueIds, selectorFor } from "./index.ts";

const Product = identity("Product", { storeId: part.int(), sku: part.string() });
const Tag = identity("Tag", { name: part.string() });

describe("assertRoundTrips", () => {
  const parts = {
    ...Object.fromEntries(
      Object.entries(part).flatMap(([kind, make]) =>
        kind === "enum" ? [] : [[kind, (make as typeof part.string)().nullable()]],
      ),
    ),
    role: part.enum(["new", "a_b"]),
  };

  test.each(["-", "_"] as const)("passes every kind under %s", (delimiter) => {
    const All = identity("All", parts, { delimiter });
    expect(() => assertRoundTrips(All)).not.toThrow();
    expect(() => assertRoundTrips(route("/all/[id]", All))).not.toThrow();
  });

  test("has values for every kind, and the ends of a range", () => {
    for (const one of Object.values(parts)) expect(awkwardValues(one).length).toBeGreaterThan(1);
    expect(awkwardValues(part.int({ min: 500, max: 600 }))).toEqual([500, 600]);
    expect(awkwardValues(part.bigint({ min: -9n, max: -5n }))).toEqual([-9n, -5n]);
  });

  test("fills in what is outside the key", () => {
    const scoped = route("/[locale]/[team]/files/[...path]", Product, {
      scope: ["storeId"],
      segments: { team: (row: { team: { slug: string } }) => row.team.slug },
    });
    expect(() => assertRoundTrips(scoped)).not.toThrow();
    expect(() => assertRoundTrips(scoped.with({ locale: "en" }))).not.toThrow();
  });

  const byHand = route("/products/[id]", Product, {
    segments: {
      id: {
        format: ({ storeId, sku }) => `${storeId}-${sku}`,
        parse: (text) => ({ storeId: Number(text.split("-")[0]), sku: text.split("-")[1]! }),
      },
    },
  });

  test("names the key, the path and what came back", () => {
    expect(() => assertRoundTrips(byHand)).toThrow(/^\/products\/\[id\]: \d+ of \d+ keys/);
    expect(() => assertRoundTrips(byHand, { values: { storeId: [7], sku: ["a", "a-b"] } })).toThrow(
      '1 of 2 keys don\'t round-trip.\n  (7, "a-b") gives "/products/7-a-b", which is read as (7, "a")',
    );
  });

  test("takes the values that an app allows", () => {
    const values = { storeId: [1, 20], sku: ["MUG", "a b"] };
    expect(() => assertRoundTrips(byHand, { values })).not.toThrow();
  });

  test("finds a value that is decoded twice", () => {
    const plain = route("/tags/[id]", Tag, {
      segments: { id: { format: ({ name }) => name, parse: (name) => ({ name }) } },
    });
    expect(() => assertRoundTrips(plain, { values: { name: ["%41"] } })).toThrow(
      'in a route handler or generateMetadata, which is read as ("A")',
    );
    expect(() => assertRoundTrips(plain, { values: { name: [".."] } })).toThrow("throws TypeError");
  });

  test("gives a format the rest of its row", () => {
    const Post = identity("Post", { id: part.int({ min: 1 }) });
    const titled = route("/posts/[id]", Post, {
      segments: {
        id: {
          format: (row) => `${row.id}-${(row as unknown as { slug: string }).slug.trim()}`,
          parse: (text) => ({ id: parseInt(text) }),
        },
      },
    });
    expect(() => assertRoundTrips(titled)).toThrow('its path needs "slug"');
    expect(() => assertRoundTrips(titled, { row: { slug: "hello" } })).not.toThrow();
  });

  test("finds a param that is too long to be read", () => {
    const Short = identity("Short", Tag.parts, { maxLength: 100 });
    expect(() => assertRoundTrips(Short)).toThrow("which is not found");
  });

  test("refuses values that would test nothing", () => {
    expect(() => assertRoundTrips(Tag, { values: { name: [] } })).toThrow("values.name must");
    // @ts-expect-error There is no such part.
    expect(() => assertRoundTrips(Tag, { values: { id: ["a"] } })).toThrow("values.id must");
  });
});

describe("assertUniqueIds", () => {
  test.each([
    '<p id="a"></p><p id="a"></p>',
    "<P ID=a><br id = 'a'/>",
    '<p title="x > y" id="a"><p\r\nid="&#97;">',
    '<tr id="a"><td id="a"></td></tr>',
    '<!DOCTYPE html><html><body id="a"><p id="a">',
    '<template id="a"><b></b></template><p id="a">',
    '<svg><title/></svg><script>"</p>"</script><p id="a"><p id="&#x61;">',
  ])("finds the repeat in %s", (html) => {
    expect(() => assertUniqueIds(html)).toThrow('The page repeats "a" (2 times).');
  });

  test.each([
    '<p id="A">',
    '<p data-id="a" title=\'id="a"\'>',
    '<!-- <p id="a"> -->',
    "<script>write('<p id=\"a\">')</script>",
    '<textarea><p id="a"></textarea>',
    '<template><template></template><p id="a"></template>',
    '<p id=""><p id="">',
  ])("is not misled by %s", (html) => {
    expect(() => assertUniqueIds(`${html}<p id="a">`)).not.toThrow();
  });

  test("says what to pass", () => {
    expect(() => assertUniqueIds(Promise.resolve("") as never)).toThrow("await page.content()");
  });
});

test("selectorFor", () => {
  expect(selectorFor(Product, { storeId: 7, sku: "v1.2" })).toBe("#product_7_v1--2E2");
  expect(selectorFor(Product, [7, "MUG"], "edit")).toBe("#edit_product_7_MUG");
});
