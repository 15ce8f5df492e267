import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { ownIdentity, sourceFields } from "../core/identity.ts";

/**
 * The options for a path that opens a list at one row, on whichever page that is.
 *
 * @example
 * ```ts
 * import { Product } from "@/generated/identities";
 * import { storeRoute } from "@/routes";
 *
 * storeRoute.path({ id: 7 }, around(Product, { storeId: 7, sku: "MUG-01" }));
 * // "/stores/7?around=product_7_MUG-01#product_7_MUG-01"
 * ```
 */
export function around<I extends AnyIdentity>(
  identity: I,
  row: NoInfer<KeySource<I>>,
): { readonly query: { readonly around: string }; readonly hash: string } {
  // Two keys of one model may spell the same id, so a list reads only the model's own.
  const id = ownIdentity(identity).domId(sourceFields(identity, row));
  return { query: { around: id }, hash: id };
}
