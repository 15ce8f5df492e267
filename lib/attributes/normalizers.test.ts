import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  capitalize,
  dasherize,
  downcase,
  keep,
  nfc,
  nullify,
  remove,
  squeeze,
  squish,
  strip,
  stripInvisible,
  titleize,
  truncate,
  upcase,
} from "./index.ts";

const all = {
  strip,
  squish,
  squeeze,
  nullify,
  upcase,
  downcase,
  capitalize,
  titleize,
  dasherize,
  nfc,
  truncate: truncate(5),
  keep: keep(/\d/),
  remove: remove(/ab/),
};

const awkward = fc.constantFrom(
  ..."abAB1 _-'\n\t\u00a0ßﬁİıΣσςŉǆᾳა\u0301\u200d".split(""),
  "👩",
  "🇳",
  "🇿",
  "𐐨",
);
const text = fc.oneof(fc.string({ unit: awkward }), fc.string({ unit: "binary" }));

test.each([
  ["strip", "\u00a0 a  b\n", "a  b"],
  ["squish", "  memory \n card ", "memory card"],
  ["squish", "a\u00a0\u202fb", "a b"],
  ["squeeze", "  a \t\u00a0b\n\nc", " a b\n\nc"],
  ["nullify", " \u00a0", null],
  ["nullify", " a ", " a "],
  ["upcase", "mug-01", "MUG-01"],
  ["downcase", "MUG-01", "mug-01"],
  ["capitalize", "some NAME", "Some name"],
  ["capitalize", "¿qué?", "¿Qué?"],
  ["capitalize", "İZMIR", "İzmir"],
  ["capitalize", "ﬁne", "Fine"],
  ["titleize", "some name", "Some Name"],
  ["titleize", "it's a TWO-part 3rd élan", "It's A Two-Part 3rd Élan"],
  ["titleize", "ΩΣ თბილისი", "Ως თბილისი"],
  ["dasherize", "blue  mug_2", "blue-mug-2"],
  ["nfc", "e\u0301", "\u00e9"],
  ["keep", "(12) 34", "1234"],
  ["keep", "none", ""],
  ["remove", "xaabby", "xy"],
] as const)("%s turns %j into %j", (name, input, expected) => {
  expect(all[name](input)).toBe(expected);
});

describe.each(Object.entries<(value: unknown) => unknown>(all))("%s", (_name, normalizer) => {
  test("passes other types through", () => {
    for (const value of [null, undefined, 7, true, new Date(0), { increment: 1 }]) {
      expect(normalizer(value)).toBe(value);
    }
  });

  test("leaves its own result unchanged", () => {
    const stable = fc.property(text, (value) => {
      expect(normalizer(normalizer(value))).toBe(normalizer(value));
    });
    fc.assert(stable, { seed: 1, numRuns: 2000 });
  });
});

test("lists are cleaned item by item", () => {
  expect(strip([" a ", 1, null, [" b "]])).toEqual(["a", 1, null, [" b "]]);
  expect(nullify(["a", " "])).toEqual(["a"]);
});

test("a pattern's flags and position carry no state", () => {
  const pattern = /[a-z]/giy;
  pattern.lastIndex = 2;
  const letters = keep(pattern);
  expect([letters("A1b"), letters("A1b"), remove(pattern)("A1b")]).toEqual(["Ab", "Ab", "1"]);
  expect(pattern.lastIndex).toBe(2);
});

describe("truncate", () => {
  test.each([
    [3, "memory", "mem"],
    [0, "a", ""],
    [2, "😀😀", "😀😀"],
    [2, "😀😀😀", "😀😀"],
    [3, "ab🇳🇿", "ab"],
    [2, "ae\u0301", "a"],
    [2, "👩‍👩‍👧", ""],
  ])("to %i turns %j into %j", (length, input, expected) => {
    expect(truncate(length)(input)).toBe(expected);
  });

  test("keeps as many whole characters as fit", () => {
    const longest = fc.property(text, fc.nat(12), (value, length) => {
      let expected = "";
      for (const { segment } of new Intl.Segmenter().segment(value)) {
        if (Array.from(expected + segment).length > length) break;
        expected += segment;
      }
      expect(truncate(length)(value)).toBe(expected);
    });
    fc.assert(longest, { seed: 1, numRuns: 1000 });
  });

  test.each([-1, 1.5, NaN])("refuses the length %d", (length) => {
    expect(() => truncate(length)).toThrow("Pass a whole number, 0 or more.");
  });
});

test.each([
  ["MUG-01\u200b", "MUG-01"],
  ["\ufeffa\u00ad\u200d\u202eb\ufe0f", "ab"],
  ["👩\u200d👩\u200d👧 ❤\ufe0f\u200d🔥 1\ufe0f\u20e3", null],
  ["🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}", null],
  ["می\u200cخواهم क्\u200dष", null],
])("stripInvisible keeps only what shapes %j", (text, expected) => {
  expect(stripInvisible(text)).toBe(expected ?? text);
});
