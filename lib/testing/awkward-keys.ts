import type { Fields } from "../core/fields.ts";
import { canonicalValue, spelled, type Part, type PartKind } from "../core/part.ts";

const dates = (...texts: string[]) => texts.map((text) => new Date(text));

const TEXTS = [
  ["a", "A", "", " ", " a ", "a b", "a+b", "0", "007", "-1", "null", "undefined", "true"],
  // Delimiters, and what looks like an escape.
  [
    "-",
    "_",
    "a-b",
    "a_b",
    "a--b",
    "_a",
    "a-",
    "a,b",
    "a:b",
    "~",
    "~null",
    "~2F",
    "%",
    "%2F",
    "%25",
  ],
  // What means something in a path, or to Next.
  [".", "..", "v1.2", "a.rsc", "/", "a/b", "a\\b", "a?b=c&d", "#a", "new", "edit", "index", "[id]"],
  ["O'Hare", '"<a>"', "a\nb", "\u00E9", "e\u0301", "日本語", "😀", "__proto__", "a".repeat(200)],
].flat();

/** The first of each kind is a plain one. */
const VALUES: Readonly<Record<PartKind, readonly unknown[]>> = {
  string: TEXTS,
  enum: [],
  int: [1, 0, -1, 10, 11, 2024],
  bigint: ["1", "0", "-1", "11", "9007199254740993", "-9007199254740993"].map(BigInt),
  boolean: [true, false],
  uuid: [
    "0b7f3c1e-5a2d-4c89-9e46-d1f08a37b5c2",
    "00000000-0000-0000-0000-000000000000",
    "ffffffff-ffff-ffff-ffff-ffffffffffff",
  ],
  date: ["2024-01-15", "2024-02-29", "1969-12-31", "0001-01-01", "9999-12-31"],
  month: ["2024-01", "2024-12", "0001-01", "9999-12"],
  datetime: dates(
    "2024-01-15T09:30:00Z",
    "2024-01-15T09:30:00.001Z",
    "2024-02-29T00:00:00Z",
    "1969-12-31T23:59:59.999Z",
    "0001-01-01T00:00:00Z",
    "9999-12-31T23:59:59.999Z",
  ),
  time: dates("1970-01-01T09:30:00Z", "1970-01-01T00:00:00Z", "1970-01-01T23:59:59.999Z"),
  decimal: ["1", "0", "1.5", "-1.5", "100", "0.0000001", "12345678901234567890.123456789"],
  float: [1, 0, 1.5, -1.5, 0.1 + 0.2, 1e21, 1e-7, Number.MAX_VALUE, Number.MIN_VALUE],
  bytes: [[1], [], [0], [0, 0], [255, 47, 0]].map((bytes) => new Uint8Array(bytes)),
  objectId: ["65a4f0c2e1b3d79a08c45f1e", "0".repeat(24), "65a4f0c2e1b3d79a08c40000"],
};

/** Values that the part takes and that tend to break hand-written URLs. */
export function awkwardValues(given: Part): unknown[] {
  const part = spelled(given);
  return [...(part.values ?? VALUES[part.kind]), ...(part.ends ?? []), null].filter(
    (value) => canonicalValue(part, value) !== undefined,
  );
}

/** Every value of each field with every value of each other: parts go wrong where they meet. */
export function* pairwise(values: ReadonlyMap<string, readonly unknown[]>): Generator<Fields> {
  const fields = [...values];
  const plain = Object.fromEntries(fields.map(([field, [first]]) => [field, first]));
  // Keys with one awkward part come first, since they make the clearest failures.
  yield plain;
  for (const [field, list] of fields) {
    for (const value of list.slice(1)) yield { ...plain, [field]: value };
  }
  for (const [at, [left, lefts]] of fields.entries()) {
    for (const [right, rights] of fields.slice(at + 1)) {
      for (const one of lefts.slice(1)) {
        for (const other of rights.slice(1)) yield { ...plain, [left]: one, [right]: other };
      }
    }
  }
}
