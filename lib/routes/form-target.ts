import { keyFieldName } from "../core/form-fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import { fingerprintOf, primaryKeyBeside } from "../model/fingerprint.ts";
import type { Plan } from "./plan.ts";

/** What a resource tells `<KeyInput>`: the key that its forms send, and the route of its pages. */
export interface FormTarget<T = unknown> {
  readonly identity: AnyIdentity;
  readonly plan: Plan | undefined;
  /** Only a type: the route or identity that the resource was made of. */
  readonly of?: T;
}

/** The name and value of the input that stands for a row. */
export function keyAttributes(identity: AnyIdentity, row: unknown) {
  const primaryKey = primaryKeyBeside(identity);
  const name = keyFieldName(identity, primaryKey && fingerprintOf(primaryKey, row));
  return { name, value: untyped(identity).toParam(row) };
}
