import { keysInForm } from "../core/form-fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";

/**
 * The params of the ticked `<KeyCheckbox>`es in a form, each once, in the order shown.
 *
 * @example
 * ```ts
 * import { Product } from "@/generated/identities";
 *
 * const onSubmit = (form: FormData) => console.log(selectedParams(Product, form)); // ["7_MUG-01"]
 * ```
 */
export function selectedParams(identity: AnyIdentity, form: FormData | HTMLFormElement): string[] {
  const data = form instanceof FormData ? form : new FormData(form);
  return [...new Set(keysInForm(identity, data).map(({ param }) => param))].filter(
    (param) => typeof param === "string",
  );
}
