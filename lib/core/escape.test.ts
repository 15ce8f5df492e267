import fc from "fast-check";
import { expect, test } from "vitest";
import { edited, edits, seeded, text } from "../../test/support/arbitraries.ts";
import { escapeText, unescapeText } from "./escape.ts";

/** The format's rule, as short as it can be written. */
function obviously(plain, delimiter) {
  const hex = (character) =>
    Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "~$&");
  const kept = /^[a-zA-Z\d]$/;
  const escaped = Array.from(plain, (one, at) => [one, at]).map(([one, at], _, all) => {
    const joins =
      "-_".includes(one) &&
      one !== delimiter &&
      [-1, 1].every((to) => kept.test(all[at + to]?.[0] ?? ""));
    return kept.test(one) || joins ? one : hex(one);
  });
  return escaped.join("") || "~empty";
}

const delimiters = fc.constantFrom(undefined, "-", "_");

test("escaping follows the obvious rule, and unescaping undoes it", () => {
  fc.assert(
    fc.property(text, delimiters, (plain, delimiter) => {
      expect(escapeText(plain, delimiter)).toBe(obviously(plain, delimiter));
      expect(unescapeText(obviously(plain, delimiter), delimiter)).toBe(plain);
    }),
    seeded,
  );
});

test("nothing is read that the obvious rule would not write", () => {
  fc.assert(
    fc.property(text, delimiters, edits, (plain, delimiter, changes) => {
      const escaped = edited(obviously(plain, delimiter), changes);
      const read = unescapeText(escaped, delimiter);
      expect(read === undefined ? escaped : obviously(read, delimiter)).toBe(escaped);
    }),
    seeded,
  );
});

test("empty text is read from ~empty, and never from nothing", () => {
  expect(unescapeText("~empty")).toBe("");
  expect(unescapeText("")).toBeUndefined();
});
