import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { edited, edits, identityWithKeys, seeded, text } from "../../test/support/arbitraries.ts";
import { slugify } from "../attributes/index.ts";
import vectors from "../core/vectors.json";
import { canonicalPath, identity, part, route } from "../index.ts";

const readable = { readable: true };
const Tag = identity("Tag", { name: part.string() });
const tagRoute = route("/tags/[name]", Tag, readable);
const segmentOf = (path) => path.slice(path.indexOf("/", 1) + 1);

test.each(vectors.readable)("the vector $segment", ({ kinds, key, segment, spreads }) => {
  const Thing = identity(
    "Thing",
    Object.fromEntries(kinds.map((kind, at) => [`f${at}`, part[kind]().nullable()])),
  );
  const thingRoute = route(spreads ? "/x/[...id]" : "/x/[id]", Thing, readable);
  expect(thingRoute.path(key)).toBe(`/x/${segment}`);
  expect(Object.values(thingRoute.parse({ id: spreads ? segment.split("/") : segment }))).toEqual(
    key,
  );
});

test("every layer reads the same key, and no two keys share a segment", () => {
  fc.assert(
    fc.property(identityWithKeys, ({ Thing, keys }) => {
      const thingRoute = route("/x/[id]", Thing, { ...readable, reserved: ["new", "a"] });
      const segments = keys.map((key) => segmentOf(thingRoute.path(key)));
      expect(new Set(segments).size).toBe(new Set(keys.map((key) => fc.stringify(key))).size);
      for (const [at, segment] of segments.entries()) {
        const decoded = decodeURIComponent(segment);
        expect(decoded).not.toMatch(/[%/\\]|^\.\.?$|\.rsc$/);
        for (const id of [segment, decoded, encodeURIComponent(decoded)])
          expect(Object.values(thingRoute.parse({ id }))).toEqual(keys[at]);
        expect(canonicalPath([thingRoute], `/x/${segment}`)).toBeNull();
      }
    }),
    { ...seeded, numRuns: 600 },
  );
});

test("a spread text survives, and nothing is read but a key's own spellings", () => {
  const fileRoute = route("/x/[...name]", Tag, readable);
  fc.assert(
    fc.property(text, edits, (name, changes) => {
      expect(fileRoute.parse({ name: segmentOf(fileRoute.path([name])).split("/") })).toEqual({
        name,
      });
      const typed = edited(decodeURIComponent(segmentOf(tagRoute.path([name]))), changes).replace(
        /[%/\\]/g,
        "",
      );
      const key = tagRoute.parse({ name: typed });
      expect(key ? decodeURIComponent(segmentOf(tagRoute.path(key))) : typed).toBe(typed);
    }),
    seeded,
  );
});

test.each(["jane@example.com", "a:b", "a/b", "a\\b", "50%off"])(
  "what encodeURIComponent writes for %s is read too, with no redirect",
  (name) => {
    expect([tagRoute.parse({ name: encodeURIComponent(name) }), tagRoute.parse({ name })]).toEqual([
      { name },
      { name },
    ]);
    expect(canonicalPath([tagRoute], `/tags/${encodeURIComponent(name)}`)).toBeNull();
  },
);

test("a strict spelling, and one that could be read both ways, are redirected", () => {
  expect(canonicalPath([tagRoute], "/tags/dub~2Esh/edit")).toBe("/tags/dub.sh/edit");
  expect(canonicalPath([tagRoute], "/tags/a%2541")).toBe("/tags/a~2541");
});

test("index and _next are reserved only at the start of a path", () => {
  const rootRoute = route("/[...name]", Tag, readable);
  expect(["index", "_next/index", "new"].map((name) => rootRoute.path([name]))).toEqual([
    "/~69ndex",
    "/~5Fnext/index",
    "/new",
  ]);
  expect(tagRoute.path(["index"])).toBe("/tags/index");
});

describe("a title", () => {
  const Post = identity("Post", { id: part.int() });
  const postRoute = route("/posts/[id]", Post, { title: (post) => post.title });

  test.each([
    ["Hello, World!", "hello-world--5"],
    ["Crème brûlée — it's done", "creme-brulee-its-done--5"],
    ["茶 йод", "%E8%8C%B6-%D0%B9%D0%BE%D0%B4--5"],
    ["?!", "untitled--5"],
    [null, "untitled--5"],
  ])("%s stands before the key", (title, segment) => {
    expect(postRoute.path({ id: 5, title })).toBe(`/posts/${segment}`);
    expect(postRoute.parse({ id: segment })).toEqual({ id: 5 });
  });

  test("is needed for a path, and not to find the key", () => {
    expect(() => postRoute.path({ id: 5 })).toThrow('its path needs "title"');
    expect(postRoute.parse({ id: "5" })).toEqual({ id: 5 });
  });

  test("from any text, by any slugify, leaves the key as it was", () => {
    const anyText = fc.oneof(
      text,
      fc.string({ unit: "grapheme", size: "medium" }),
      fc.string({ unit: "binary" }),
    );
    const ownRoute = route("/x/[name]", Tag, {
      ...readable,
      title: (tag) => tag.title,
      slugify: (title) => title,
    });
    fc.assert(
      fc.property(anyText, text, (title, name) => {
        const slug = slugify(title);
        expect(slug).toMatch(
          /^(?!.*--)[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}-]{0,58}[\p{L}\p{M}\p{N}])?$/u,
        );
        expect(slugify(slug)).toBe(slug);
        const segment = segmentOf(ownRoute.path({ name, title }));
        expect(
          [segment, decodeURIComponent(segment)].map((one) => ownRoute.parse({ name: one })),
        ).toEqual([{ name }, { name }]);
      }),
      seeded,
    );
  });
});
