// Text as it stands in a param. Letters and digits stay, and so does a `-` or `_` between two of
// them. Every other character becomes `~HH` for each of its UTF-8 bytes.

export type Delimiter = "-" | "_";

export const NULL = "~null";
export const EMPTY = "~empty";

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const ASCII_ESCAPES = ASCII.map(
  (_, code) => `~${code.toString(16).padStart(2, "0").toUpperCase()}`,
);
const LETTERS_AND_DIGITS = Uint8Array.from(ASCII, (one) => Number(/[a-z\d]/i.test(one)));

/** `"A/B"` gives `"A~2FB"`. A `delimiter` is escaped wherever it stands. */
export function escapeText(text: string, delimiter?: Delimiter): string {
  // A cuid has nothing to escape, and one test of the whole is the quickest way to see it.
  if (text.length > 20 && /^(?=\w+$)[^_]+$/.test(text)) return text;
  let escaped = "";
  let plainFrom = 0;
  for (let at = 0; at < text.length; at++) {
    if (isLetterOrDigit(text, at) || joinsWords(text, at, delimiter)) continue;
    // An emoji takes two units of a string.
    const end = at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);
    escaped += text.slice(plainFrom, at) + escapeCharacter(text.slice(at, end));
    plainFrom = end;
    at = end - 1;
  }
  return (plainFrom ? escaped + text.slice(plainFrom) : text) || EMPTY;
}

/** The inverse of `escapeText`. Text is what it decodes to, if that is written back the same. */
export function unescapeText(escaped: string, delimiter?: Delimiter): string | undefined {
  try {
    let text = escaped === EMPTY ? "" : escaped;
    if (text.includes("~")) text = decodeURIComponent(text.replaceAll("~", "%"));
    return escapeText(text, delimiter) === escaped ? text : undefined;
  } catch {
    return undefined;
  }
}

/** `"/"` gives `"~2F"`, and `"é"` gives `"~C3~A9"`. */
export function escapeCharacter(character: string): string {
  return (
    ASCII_ESCAPES[character.charCodeAt(0)] ?? encodeURIComponent(character).replaceAll("%", "~")
  );
}

function isLetterOrDigit(text: string, at: number): boolean {
  return at >= 0 && at < text.length && LETTERS_AND_DIGITS[text.charCodeAt(at)] === 1;
}

function joinsWords(text: string, at: number, delimiter: Delimiter | undefined): boolean {
  const isJoiner = (text[at] === "-" || text[at] === "_") && text[at] !== delimiter;
  return isJoiner && isLetterOrDigit(text, at - 1) && isLetterOrDigit(text, at + 1);
}
