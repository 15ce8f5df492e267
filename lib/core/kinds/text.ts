import { escapeText, unescapeText } from "../escape.ts";
import { definePart, type Part } from "../part.ts";

/** Any text, kept exactly: no trimming, case folding or Unicode normalisation. */
export function string(): Part<string> {
  return definePart({
    kind: "string",
    expected: "a well-formed string",
    isText: true,
    write: (input, delimiter) =>
      typeof input === "string" ? escapeText(input, delimiter) : undefined,
    read: unescapeText,
  });
}

/** One of a fixed list of strings. */
export function enumOf<const Value extends string>(values: readonly Value[]): Part<Value> {
  const known = new Set<unknown>(values);
  const isKnown = (value: unknown): value is Value => known.has(value);
  return definePart({
    kind: "enum",
    expected: `one of ${values.join(", ")}`,
    values,
    isText: true,
    write: (input, delimiter) => (isKnown(input) ? escapeText(input, delimiter) : undefined),
    read(text, delimiter) {
      const value = unescapeText(text, delimiter);
      return isKnown(value) ? value : undefined;
    },
  });
}
