import type { Fields } from "../core/fields.ts";
import type { Binding } from "../resource/binding.ts";
import type { Plan } from "../routes/plan.ts";

/** What a resource that is found by its route's URL gives to a proxy. */
export interface Routed {
  readonly binding: Binding;
  readonly plan: Plan;
}

/** The same for a signed resource, whose links never move. */
export interface SignedRoute {
  readonly plan: Plan;
  opens(params: Fields): Promise<boolean>;
}

/** A resource of a route, or a signed one. */
export interface RoutedResource {
  readonly "~route": Routed | SignedRoute;
}

export function routedOf(resource: RoutedResource): Routed | SignedRoute {
  const routed = resource["~route"];
  if (routed) return routed;
  throw new TypeError(
    "resourceProxy: one of these resources has no route, and so no URL to look up.",
  );
}
