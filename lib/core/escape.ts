// Text as it stands in a param. Letters and digits stay, and so does a `-` or `_` between two of
// them. Every other character becomes `~HH` for each of its UTF-8 bytes.

export type Delimiter = "-" | "_";

export const NULL = "~null";
export const EMPTY = "~empty";

/** `"A/B"` gives `"A~2FB"`. A `delimiter` is escaped wherever it stands. */
export function escapeText(text: string, delimiter?: Delimiter): string {
  if (isLongId(text)) return text;
  let escaped = "";
  let plainFrom = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isLetterOrDigit(code) || (isJoiner(code) && joinsWords(text, at, delimiter))) continue;
    const width = isHalfOfEmoji(code) ? 2 : 1;
    const escape = ASCII_ESCAPES[code] ?? escapeCharacter(text.slice(at, at + width));
    escaped += text.slice(plainFrom, at) + escape;
    plainFrom = at + width;
    at = plainFrom - 1;
  }
  return (plainFrom ? escaped + text.slice(plainFrom) : text) || EMPTY;
}

/** The inverse of `escapeText`. Gives undefined for anything that it would not have written. */
export function unescapeText(escaped: string, delimiter?: Delimiter): string | undefined {
  if (isLongId(escaped)) return escaped;
  let text = "";
  let plainFrom = 0;
  for (let at = 0; at < escaped.length; at++) {
    const code = escaped.charCodeAt(at);
    if (isLetterOrDigit(code)) continue;
    // An escape ends in a letter or digit, which must not pass for the end of a word.
    if (isJoiner(code) && at > plainFrom && joinsWords(escaped, at, delimiter)) continue;
    const punctuation = escapedPunctuation(escaped, at);
    if (!punctuation) return unescapeByWritingBack(escaped, delimiter);
    text += escaped.slice(plainFrom, at) + punctuation;
    plainFrom = at + "~HH".length;
    at = plainFrom - 1;
  }
  return (plainFrom ? text + escaped.slice(plainFrom) : escaped) || undefined;
}

/** Slower, and right for any text: it is what it decodes to, if that is written back the same. */
function unescapeByWritingBack(escaped: string, delimiter?: Delimiter): string | undefined {
  try {
    const text = escaped === EMPTY ? "" : decodeURIComponent(escaped.replaceAll("~", "%"));
    return escapeText(text, delimiter) === escaped ? text : undefined;
  } catch {
    return undefined;
  }
}

/** The character that is escaped here, if it is ASCII and would be escaped wherever it stood. */
function escapedPunctuation(escaped: string, at: number): string | undefined {
  const code = hexDigit(escaped.charCodeAt(at + 1)) * 16 + hexDigit(escaped.charCodeAt(at + 2));
  const isNeeded = escaped[at] === "~" && code < 128 && !isLetterOrDigit(code) && !isJoiner(code);
  return isNeeded ? String.fromCharCode(code) : undefined;
}

/** `"/"` gives `"~2F"`, and `"é"` gives `"~C3~A9"`. */
export function escapeCharacter(character: string): string {
  return (
    ASCII_ESCAPES[character.charCodeAt(0)] ?? encodeURIComponent(character).replaceAll("%", "~")
  );
}

function joinsWords(text: string, at: number, delimiter: Delimiter | undefined): boolean {
  if (at === 0 || at === text.length - 1 || text[at] === delimiter) return false;
  return isLetterOrDigit(text.charCodeAt(at - 1)) && isLetterOrDigit(text.charCodeAt(at + 1));
}

/** A cuid or its like has nothing to escape, and one test of the whole is the quickest way to see it. */
const isLongId = (text: string) => text.length > 20 && /^(?=\w+$)[^_]+$/.test(text);

// Characters by their codes, since every link and request runs the loops above.
const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const ASCII_ESCAPES = ASCII.map(
  (_, code) => `~${code.toString(16).padStart(2, "0").toUpperCase()}`,
);
const LETTERS_AND_DIGITS = Uint8Array.from(ASCII, (one) => Number(/[a-z\d]/i.test(one)));
const HEX_DIGITS = ASCII.map((one) => (/[\dA-F]/.test(one) ? parseInt(one, 16) : NaN));

function isLetterOrDigit(code: number): boolean {
  return code < 128 && LETTERS_AND_DIGITS[code] === 1;
}

/** `-` or `_`. */
function isJoiner(code: number): boolean {
  return code === 45 || code === 95;
}

function isHalfOfEmoji(code: number): boolean {
  return code >= 0xd800 && code <= 0xdbff;
}

/** NaN for anything but 0 to 9 and A to F. */
function hexDigit(code: number): number {
  return HEX_DIGITS[code] ?? NaN;
}
