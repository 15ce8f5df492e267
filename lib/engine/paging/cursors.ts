import type { AnyIdentity } from "../../core/identity-types.ts";
import { identity, untyped, type UntypedIdentity } from "../../core/identity.ts";
import type { Term } from "../../store/order.ts";
import type { Store } from "../../store/store.ts";
import { hasTextBeyondAscii, type Key } from "../../store/table/keys.ts";

// A cursor in key order is a param. Any other is `tag--values`, where the tag stands for the order.
// A param never holds `--`, so each order refuses the cursors of the others.

/** Eight characters or fewer, from a description of the order. */
export function orderTag(description: unknown): string {
  let hash = 0;
  for (const character of JSON.stringify(description))
    hash = (hash * 131 + character.charCodeAt(0)) % 36 ** 8;
  return hash.toString(36);
}

export function withTag(tag: string | undefined, ...pieces: string[]): string {
  return (tag === undefined ? pieces : [tag, ...pieces]).join("--");
}

/** The pieces of a cursor, or none if it is another order's. */
export function piecesOf(tag: string | undefined, cursor: string, count: number): string[] {
  const pieces = cursor.split("--", count + 2);
  if (tag !== undefined && pieces.shift() !== tag) return [];
  return pieces.length === count ? pieces : [];
}

/** A stored value may be longer than a param may be, and its cursor must still be taken. */
export function ofAnyLength({ name, parts, options }: AnyIdentity): UntypedIdentity {
  return untyped(identity(name, parts, { ...options, maxLength: Infinity }));
}

export function describeTerms(terms: readonly Term[]): unknown[] {
  return terms.map(({ column, order, nulls }) => [column.field, order, nulls]);
}

/** No row has text that its column's character set can't hold, so no page gave a cursor with such text. */
export async function unlessForeignCursor<T>(
  store: Store,
  from: Key | undefined,
  reading: Promise<T>,
  refusal: () => Error,
): Promise<T> {
  try {
    return await reading;
  } catch (error) {
    const isSuspect = from !== undefined && hasTextBeyondAscii(from);
    throw isSuspect && store.failureOf(error)?.kind === "foreign-text" ? refusal() : error;
  }
}
