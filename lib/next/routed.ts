import type { Binding } from "../resource/binding.ts";
import type { Plan } from "../routes/plan.ts";

/** What a resource that is found by its route's URL gives to a proxy. */
export interface Routed {
  readonly binding: Binding;
  readonly plan: Plan;
}

/** A resource of a route. */
export interface RoutedResource {
  readonly "~route": Routed;
}

/** Undefined for a resource of a bare identity, or of another key. */
export function routedBindingOf(resource: RoutedResource): Routed | undefined {
  return resource["~route"];
}
