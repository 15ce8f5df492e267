import type { AnyIdentity } from "../core/identity-types.ts";
import type { Plan } from "./plan.ts";

/** What a resource tells `<KeyInput>`: the key that its forms send, and the route of its pages. */
export interface FormTarget<T = unknown> {
  readonly identity: AnyIdentity;
  readonly plan: Plan | undefined;
  /** Only a type: the route or identity that the resource was made of. */
  readonly of?: T;
}
