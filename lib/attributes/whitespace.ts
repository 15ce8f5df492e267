import { textNormalizer, type TextNormalizer } from "./normalizer.ts";

/** Removes white space from both ends: `" mug "` gives `"mug"`. No-break spaces count. */
export const strip: TextNormalizer = /* @__PURE__ */ textNormalizer((text) => text.trim());

/** Strips, and makes each run of white space one space: `" memory \n card"` gives `"memory card"`. */
export const squish: TextNormalizer = /* @__PURE__ */ textNormalizer((text) =>
  text.trim().replace(/\s+/g, " "),
);

/** Makes each run of spaces and tabs one space, and keeps line breaks: `" a  b\n"` gives `" a b\n"`. */
export const squeeze: TextNormalizer = /* @__PURE__ */ textNormalizer((text) =>
  text.replace(/[^\S\n\r\u2028\u2029]+/g, " "),
);

/** Turns a blank string into null: `"  "` gives `null`. Blank strings are dropped from a list. */
export const nullify: TextNormalizer<string | null> = /* @__PURE__ */ textNormalizer((text) =>
  text.trim() === "" ? null : text,
);
