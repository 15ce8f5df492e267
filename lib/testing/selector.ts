import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";

/** How React hides a page that Next keeps for the Back button. */
export const KEPT_PAGE_STYLE = "display: none !important";

const KEPT = `[style*="${KEPT_PAGE_STYLE}"]`;

export const NOT_KEPT = `:not(${KEPT}, ${KEPT} *)`;

/**
 * The CSS selector of the element that has a record's `domId`. With `visible`, it passes over the
 * previous page, which Next keeps hidden under Cache Components.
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
  options?: string | { readonly prefix?: string; readonly visible?: boolean },
): string {
  const { prefix, visible } =
    typeof options === "object" ? options : { prefix: options, visible: false };
  return `#${untyped(identity).domId(record, prefix)}${visible ? NOT_KEPT : ""}`;
}
