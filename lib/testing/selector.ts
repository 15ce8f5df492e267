import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";

/**
 * The CSS selector of the element that has a record's `domId`.
 *
 * @example
 * ```ts
 * const Book = identity("Book", { shelf: part.int(), title: part.string() });
 *
 * selectorFor(Book, { shelf: 1, title: "v1.2" }); // "#book_1_v1--2E2"
 * ```
 */
export function selectorFor<I extends AnyIdentity>(
  identity: I,
  record: NoInfer<KeySource<I>>,
  prefix?: string,
): string {
  return `#${untyped(identity).domId(record, prefix)}`;
}
