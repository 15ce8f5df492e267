import { derive } from "to-param/attributes";

const STAND_INS: Record<string, string> = {
  // Unicode does not take these letters apart.
  Æ: "AE",
  Đ: "D",
  Ł: "L",
  Ø: "O",
  Œ: "OE",
  ẞ: "SS",
  // `contains` is SQL's LIKE, where these have a meaning. Their look-alikes are plain text.
  "%": "％",
  _: "＿",
  "\\": "＼",
  "\0": "␀",
};

/** One spelling for any case and accents: `"Éclair 5%"` gives `"ECLAIR 5％"`. */
export function fold(text: string) {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toUpperCase()
    .replace(/\s+/g, " ")
    .replace(/./gu, (character) => STAND_INS[character] ?? character);
}

/** Attribute rules that keep the folded columns up to date on every write. */
export const foldedColumns = {
  foldedSku: derive(["sku"], ({ sku }) => fold(String(sku))),
  foldedTitle: derive(["title"], ({ title }) => fold(String(title))),
};

/** A filter for the products whose title or SKU holds the text. */
export function matching(text: string) {
  const contains = fold(text).trim();
  return contains ? { OR: [{ foldedTitle: { contains } }, { foldedSku: { contains } }] } : {};
}
