import { definePart, type Part } from "../part.ts";

/** Half of an emoji has no UTF-8 form. */
const LONE_SURROGATE = /\p{Cs}/u;

/** Any text, kept exactly: no trimming, case folding or Unicode normalisation. */
export function string(): Part<string> {
  return definePart({
    kind: "string",
    expected: "a well-formed string",
    isText: true,
    toText: (input) =>
      typeof input === "string" && !LONE_SURROGATE.test(input) ? input : undefined,
    fromText: (text) => text,
  });
}

/** One of a fixed list of strings. */
export function enumOf<const Value extends string>(values: readonly Value[]): Part<Value> {
  const members = new Map<unknown, Value>(values.map((value) => [value, value]));
  const check = (input: unknown) => members.get(input);
  return definePart({
    kind: "enum",
    expected: `one of ${values.join(", ")}`,
    values,
    isText: true,
    toText: check,
    fromText: check,
  });
}
