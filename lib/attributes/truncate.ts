import type { ColumnNormalizer } from "./column-lengths.ts";
import { textNormalizer, type TextNormalizer } from "./normalizer.ts";

/**
 * Cuts text to at most `length` code points, which is how databases count, and never inside a
 * character. With no `length` it takes the column's, and changes nothing until the rules are given
 * one by `byKey({ attributes })` or `withLengths`.
 *
 * ```ts
 * truncate(3)("memory"); // "mem"
 * truncate(3)("ab🇳🇿"); // "ab", as the flag is two code points
 * ```
 */
export function truncate(length?: number): TextNormalizer {
  if (length === undefined) {
    const column: ColumnNormalizer = { forLength: truncate };
    return Object.assign(
      textNormalizer((text) => text),
      column,
    );
  }
  if (!Number.isSafeInteger(length) || length < 0) {
    throw new RangeError(`truncate: the length is ${length}. Pass a whole number, 0 or more.`);
  }
  return textNormalizer((text) => truncateText(text, length));
}

function truncateText(text: string, length: number): string {
  if (text.length <= length) return text;
  let end = 0;
  for (let count = 0; count < length && end < text.length; count++) {
    end += (text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1;
  }
  if (end === text.length) return text;
  // Whether a character ends here depends on just one more code point; the rest may be huge.
  const characters = new Intl.Segmenter().segment(text.slice(0, end + 2));
  return text.slice(0, characters.containing(end)?.index ?? end);
}
