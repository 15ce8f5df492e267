import { slugOf } from "../core/slug.ts";
import { AttributeError } from "./attribute-error.ts";
import { textNormalizer, type TextNormalizer } from "./normalizer.ts";

/** `"mug-01"` gives `"MUG-01"`, in every locale. */
export const upcase: TextNormalizer = /* @__PURE__ */ textNormalizer((text) => text.toUpperCase());

/** `"MUG-01"` gives `"mug-01"`, in every locale. */
export const downcase: TextNormalizer = /* @__PURE__ */ textNormalizer((text) =>
  text.toLowerCase(),
);

/** Capitalises the first word and lowers the rest: `"some NAME"` gives `"Some name"`. */
export const capitalize: TextNormalizer = /* @__PURE__ */ textNormalizer((text) => {
  const start = text.search(/[\p{L}\p{N}]/u);
  return start < 0 ? text : text.slice(0, start) + withCapital(text.slice(start));
});

/** Capitalises every word: `"some name"` gives `"Some Name"`. An apostrophe starts no new word. */
export const titleize: TextNormalizer = /* @__PURE__ */ textNormalizer((text) =>
  text.replace(/[\p{L}\p{N}][\p{L}\p{M}\p{N}'’]*/gu, withCapital),
);

/** Makes each run of white space and underscores one dash: `"blue  mug_2"` gives `"blue-mug-2"`. */
export const dasherize: TextNormalizer = /* @__PURE__ */ textNormalizer((text) =>
  text.replace(/[\s_]+/g, "-"),
);

/** Makes a slug of at most 60 characters: `"Crème brûlée!"` gives `"creme-brulee"`. */
export const slugify: TextNormalizer = /* @__PURE__ */ textNormalizer(slugOf);

/** Putting a run of accents in order takes quadratic time. No language has a run of even thirty. */
const TOO_MANY_MARKS = /(?<!\p{M})\p{M}{256}/u;

/**
 * Composes accents (Unicode NFC), so that the two ways to encode `"é"` become one key. Throws
 * `AttributeError` for a letter with more than 255 of them.
 */
export const nfc: TextNormalizer = /* @__PURE__ */ textNormalizer((text) => {
  if (!TOO_MANY_MARKS.test(text)) return text.normalize("NFC");
  throw new AttributeError("A letter has more than 255 accents or other marks.", []);
});

function withCapital(text: string): string {
  const [first = ""] = text;
  // Georgian has upper case, but does not start words with it.
  const upper = /\p{Changes_When_Titlecased}/u.test(first) ? first.toUpperCase() : first;
  // One letter can become several ("ﬁ" gives "FI"). Only the first stays a capital.
  const [capital = ""] = upper;
  // Lowered as a whole, because a Greek sigma depends on the letters around it.
  const lower = (upper + text.slice(first.length)).toLowerCase();
  return capital + lower.slice(capital.toLowerCase().length);
}
