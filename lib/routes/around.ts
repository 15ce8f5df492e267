import type { Fields } from "../core/fields.ts";
import { keyNameOf, splitGlobalParam } from "../core/global-param.ts";
import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { ownIdentity, sourceFields, untyped } from "../core/identity.ts";
import { globalParamFor } from "./global-param.ts";

/**
 * The options for a path that opens a list at one row, on whichever page that is. A row that was
 * read without its model's own key is named by this identity's, which must be the list's.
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
  const fields = sourceFields(identity, row);
  const own = ownIdentity(identity);
  if (own.fields.every((field) => fields[field] !== undefined)) {
    const id = own.domId(fields);
    return { query: { around: id }, hash: id };
  }
  // Two keys of one model may spell the same DOM id, so any but the model's own says which it is.
  return {
    query: { around: globalParamFor(identity, fields) },
    hash: untyped(identity).domId(fields),
  };
}

/** The key in what `around` wrote: the model's own, or this identity's. */
export function readAround(identity: AnyIdentity, text: unknown): Fields | null {
  const named = splitGlobalParam(new Map([[identity.options.domName, identity]]), text);
  return named?.keyName === keyNameOf(identity)
    ? untyped(identity).fromParam(named.param)
    : ownIdentity(identity).fromDomId(text);
}
