// Text as it stands in a param. Every link and request runs this, so ASCII takes one pass.
// `delimiter` is the code of a `-` or `_` that must be escaped wherever it stands, or 0.

/** For each ASCII code: 1 to 36 for the digits and letters, and 0 for the rest. */
const RANK = [...Array(128)].map((_, code) => parseInt(String.fromCharCode(code), 36) + 1 || 0);

export const ESCAPES = RANK.map(
  (_, code) => `~${code.toString(16).padStart(2, "0").toUpperCase()}`,
);

export function rankOf(code: number): number {
  return code < 128 ? RANK[code]! : 0;
}

/** Only letters and digits, as most ids are. `\w` is several times faster than listing them. */
const PLAIN = /^(?=\w+$)[^_]+$/;

/** Whether the character `code` stands unescaped between `text[before]` and `text[after]`. */
function joins(code: number, delimiter: number, text: string, before: number, after: number) {
  return (
    (code === 45 || code === 95) &&
    code !== delimiter &&
    rankOf(text.charCodeAt(before)) &&
    rankOf(text.charCodeAt(after))
  );
}

/** `"A/B"` gives `"A~2FB"`. Gives undefined for a lone surrogate, which has no UTF-8 form. */
export function escapeText(text: string, delimiter: number): string | undefined {
  if (PLAIN.test(text)) return text;
  let escaped = "";
  let copied = 0;
  let isAscii = true;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (rankOf(code) || joins(code, delimiter, text, at - 1, at + 1)) continue;
    if (code < 128) {
      escaped += text.slice(copied, at) + ESCAPES[code]!;
      copied = at + 1;
    } else isAscii = false;
  }
  escaped += text.slice(copied);
  try {
    // By now the only characters that this encodes are those beyond ASCII.
    return isAscii ? escaped || "~empty" : encodeURIComponent(escaped).replaceAll("%", "~");
  } catch {
    return undefined;
  }
}

/** The inverse of `escapeText`. Gives undefined for anything that it would not have written. */
export function unescapeText(escaped: string, delimiter: number): string | undefined {
  if (PLAIN.test(escaped)) return escaped;
  let text = "";
  let copied = 0;
  for (let at = 0; at < escaped.length; at++) {
    const code = escaped.charCodeAt(at);
    if (rankOf(code)) continue;
    // An escape ends in a letter or digit, which must not count as a neighbour.
    if (at > copied && joins(code, delimiter, escaped, at - 1, at + 1)) continue;

    const low = escaped.charCodeAt(at + 2);
    const byte = (escaped.charCodeAt(at + 1) - 48) * 16 + rankOf(low) - 1;
    const isAsciiEscape = code === 126 && ESCAPES[byte]?.charCodeAt(2) === low;
    if (!isAsciiEscape || rankOf(byte) || joins(byte, delimiter, escaped, at - 1, at + 3)) {
      // What is rare or doubtful is right if it is written back the same.
      try {
        text = escaped === "~empty" ? "" : decodeURIComponent(escaped.replaceAll("~", "%"));
        return escapeText(text, delimiter) === escaped ? text : undefined;
      } catch {
        return undefined;
      }
    }
    text += escaped.slice(copied, at) + String.fromCharCode(byte);
    at += 2;
    copied = at + 1;
  }
  return text + escaped.slice(copied) || undefined;
}
