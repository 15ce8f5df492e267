// Text as it stands in a param. Each direction is one pass, since every link and request runs it.
// `delimiter` is the code of a `-` or `_` that must be escaped wherever it stands, or 0.

const HEX = "0123456789ABCDEF";

function isAlphanumeric(code: number): boolean {
  return code > 96 ? code < 123 : code > 64 ? code < 91 : code > 47 && code < 58;
}

/** Whether the character `code` stands unescaped between `text[before]` and `text[after]`. */
function joins(code: number, delimiter: number, text: string, before: number, after: number) {
  return (
    (code === 45 || code === 95) &&
    code !== delimiter &&
    before >= 0 &&
    after < text.length &&
    isAlphanumeric(text.charCodeAt(before)) &&
    isAlphanumeric(text.charCodeAt(after))
  );
}

export function escapeByte(byte: number): string {
  return "~" + HEX[byte >> 4]! + HEX[byte & 15]!;
}

/** `"A/B"` gives `"A~2FB"`. The text must be well-formed Unicode. */
export function escapeText(text: string, delimiter: number): string {
  let escaped = "";
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isAlphanumeric(code) || joins(code, delimiter, text, at - 1, at + 1)) continue;
    escaped += text.slice(copied, at);
    copied = at + 1;
    if (code < 128) escaped += escapeByte(code);
    else {
      while (text.charCodeAt(copied) > 127) copied++;
      escaped += encodeURIComponent(text.slice(at, copied)).replaceAll("%", "~");
      at = copied - 1;
    }
  }
  return copied ? escaped + text.slice(copied) : text || "~empty";
}

function hexDigit(code: number): number {
  return code > 47 && code < 58 ? code - 48 : code > 64 && code < 71 ? code - 55 : -256;
}

/** The inverse of `escapeText`. Gives undefined for anything that it would not have written. */
export function unescapeText(escaped: string, delimiter: number): string | undefined {
  let text = "";
  let copied = 0;
  let wideFrom = -1;
  for (let at = 0; at < escaped.length; at++) {
    const code = escaped.charCodeAt(at);
    if (isAlphanumeric(code)) continue;
    // An escape ends in a letter or digit, which must not count as a neighbour.
    const before = at > copied ? at - 1 : -1;
    if (joins(code, delimiter, escaped, before, at + 1)) continue;

    const byte = hexDigit(escaped.charCodeAt(at + 1)) * 16 + hexDigit(escaped.charCodeAt(at + 2));
    if (code !== 126 || byte < 0) return escaped === "~empty" ? "" : undefined;
    if (isAlphanumeric(byte) || joins(byte, delimiter, escaped, before, at + 3)) return undefined;
    text += escaped.slice(copied, at);
    copied = at + 3;
    if (byte < 128 && wideFrom < 0) text += String.fromCharCode(byte);
    else {
      if (wideFrom < 0) wideFrom = at;
      if (escaped[copied] !== "~" || escaped.charCodeAt(copied + 1) < 56) {
        try {
          text += decodeURIComponent(escaped.slice(wideFrom, copied).replaceAll("~", "%"));
        } catch {
          return undefined;
        }
        wideFrom = -1;
      }
    }
    at += 2;
  }
  return copied ? text + escaped.slice(copied) : escaped || undefined;
}
