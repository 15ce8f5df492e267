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

const BETWEEN_EMOJI =
  /(?<=\p{Extended_Pictographic}|\p{Emoji_Modifier}|\uFE0F)\u200D(?=\p{Extended_Pictographic})/u;
/** Persian, Indic and other scripts shape their letters with joiners and variation selectors. */
const AFTER_SHAPED_LETTER =
  /(?<=[^\p{ASCII}\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{DI}])(?<=[\p{L}\p{M}])[\p{Join_Control}\p{Variation_Selector}\u180E]/u;
const EMOJI_STYLE = /(?<=\p{Extended_Pictographic})[\uFE0E\uFE0F]|\uFE0F(?=\u20E3)/u;
const FLAG_TAGS = /(?<=\u{1F3F4})[\u{E0020}-\u{E007E}]{1,10}\u{E007F}/u;

function invisibleUnlessNeeded(): RegExp {
  const needed = [BETWEEN_EMOJI, AFTER_SHAPED_LETTER, EMOJI_STYLE, FLAG_TAGS];
  return new RegExp(
    `(${needed.map(({ source }) => source).join("|")})|\\p{Default_Ignorable_Code_Point}`,
    "gu",
  );
}

const INVISIBLE = /* @__PURE__ */ invisibleUnlessNeeded();

/** Removes what can't be seen, such as a zero-width space, but not what emoji and scripts need. */
export const stripInvisible: TextNormalizer = /* @__PURE__ */ textNormalizer((text) =>
  text.replace(INVISIBLE, "$1"),
);
