import { globalCopy } from "./patterns.ts";

/**
 * A virtual field that is split into stored ones, at white space unless told. `limit` is the most
 * pieces to cut, by default one per field, so that the last field takes the rest; pieces beyond the
 * last field are dropped. Pieces are stripped, and a field with no piece is null.
 *
 * ```ts
 * const person = attributes({ virtual: { name: split(["first", "last"]) } });
 * person.apply({ name: "Paul Thomas Wolf" }); // { first: "Paul", last: "Thomas Wolf" }
 * ```
 */
export function split<const Name extends string>(
  into: readonly [Name, ...Name[]],
  options: { readonly separator?: string | RegExp; readonly limit?: number } = {},
): (value: unknown) => Record<Name, string | null> {
  const names = [...into];
  const { separator = /\s+/, limit = names.length } = options;
  if (!(limit >= 1 && Math.floor(limit) === limit)) {
    throw new RangeError(`split: the limit is ${limit}. Pass a whole number, 1 or more.`);
  }
  const matcher =
    typeof separator === "string"
      ? new RegExp(separator.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"), "g")
      : globalCopy(separator);

  return (value) => {
    // Another type goes to the first field as it is, for the schema to refuse.
    const pieces =
      typeof value === "string"
        ? splitAtMost(value.trim(), matcher, Math.min(limit, names.length + 1))
        : [value];
    const entries = names.map((name, index) => [name, pieces[index] ?? null]);
    return Object.fromEntries(entries) as Record<Name, string | null>;
  };
}

// String's own `split` drops the rest at its limit, and returns capture groups as pieces.
function splitAtMost(text: string, matcher: RegExp, limit: number): (string | null)[] {
  const pieces: string[] = [];
  let start = 0;
  for (const match of text.matchAll(matcher)) {
    if (pieces.length === limit - 1) break;
    if (match[0] === "") continue;
    pieces.push(text.slice(start, match.index));
    start = match.index + match[0].length;
  }
  return [...pieces, text.slice(start)].map((piece) => piece.trim() || null);
}
