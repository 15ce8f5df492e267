import { fieldId } from "../core/dom-id.ts";
import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";

/**
 * Ids for the fields of one record's form, so that a form on every row has working labels.
 * With null, they are for a record not yet saved.
 *
 * @example
 * ```ts
 * import { Product } from "@/generated/identities";
 *
 * const id = fieldIds(Product, { storeId: 7, sku: "MUG-01" });
 * id("title"); // "product_7_MUG-01__title"
 * ```
 */
export function fieldIds<I extends AnyIdentity>(
  identity: I,
  record: NoInfer<KeySource<I>> | null,
  prefix?: string,
): (field: string) => string {
  const { domId, newDomId } = untyped(identity);
  const owner = record ? domId(record, prefix) : newDomId(prefix && `${prefix}_new`);
  return (field) => fieldId(owner, field);
}
