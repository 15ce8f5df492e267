import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { sourceFields } from "../core/identity.ts";
import { onceWarner } from "../core/warn.ts";
import { factsOf } from "../model/facts.ts";
import { includeFor, needsOf } from "./needs.ts";
import { parentFor } from "./nest.ts";
import { readAddress } from "./params.ts";
import { withKeyQuery, writePath } from "./paths.ts";
import { patternError } from "./pattern.ts";
import { queryAndHash } from "./percent.ts";
import type { PlanOptions } from "./plan-options.ts";
import { planChild, planRoute, type Plan } from "./plan.ts";
import type { AnyRoute, PathOptions, Route, RouteOptions, ShapeOf } from "./route-types.ts";

/**
 * Joins a Next route pattern to an identity. An earlier segment named after a key field holds
 * that field, and the last dynamic segment holds all the rest.
 *
 * @example
 * ```ts
 * const Product = identity("Product", { storeId: part.int(), sku: part.string() });
 * const productRoute = route("/stores/[storeId]/products/[id]", Product);
 *
 * productRoute.path({ storeId: 7, sku: "v1.2" }); // "/stores/7/products/v1~2E2"
 * productRoute.parse({ storeId: "7", id: "v1~2E2" }); // { storeId: 7, sku: "v1.2" }
 * ```
 */
export function route<
  const Pattern extends string,
  I extends AnyIdentity,
  const Options extends RouteOptions<Pattern, I>,
>(
  pattern: Pattern,
  identity: I,
  options?: Options,
): Route<Pattern, I, ShapeOf<Pattern, I, Options>>;
export function route(pattern: string, identity: AnyIdentity, options: object = {}): AnyRoute {
  if (!identity?.fields) {
    throw patternError(
      pattern,
      "pass the identity of its record. For a page below a record's, use that route's child().",
    );
  }
  return routeFor(planRoute(pattern, identity, options));
}

function routeFor(plan: Plan): UntypedRoute {
  const { pattern, identity, options, fixed } = plan;
  const checked = (suffix: string) => {
    if (suffix[0] === "/") return suffix;
    throw patternError(suffix, "start a child's path with /.");
  };
  const inUrl = Object.keys(plan.urlParts);
  // A group's key may be null. A row's then names no one row.
  const nullable =
    factsOf(identity) && inUrl.every((field) => plan.urlParts[field]?.isNullable) ? inUrl : [];
  const warn = onceWarner();
  function warnOfNullKey(source: unknown) {
    const row = sourceFields(identity, source);
    if (nullable.some((field) => row[field] !== null)) return;
    warn(
      `${identity.name}: path() got a row whose ${nullable.join(" and ")} is null. Its link finds no row, unless the finder has \`nulls: true\` and no other row has a null there. Link by a key that is required.`,
    );
  }
  return {
    pattern,
    identity,
    "~plan": plan,
    include: includeFor(needsOf(plan)),
    path(source, given) {
      if (nullable.length) warnOfNullKey(source);
      const query = options.searchParams ? withKeyQuery(plan, source, given?.query) : given?.query;
      return (
        writePath(plan, source, given) + (query || given ? queryAndHash(query, given?.hash) : "")
      );
    },
    parse: (params, query) => readAddress(plan, params, query)?.key ?? null,
    child: (suffix) => routeFor(planChild(plan, checked(suffix))),
    nest(suffix, nested, own = {}) {
      const parent = parentFor(plan, checked(suffix), nested, own);
      return routeFor(planRoute(suffix, nested, { readable: options.readable, ...own }, parent));
    },
    with(segments) {
      const stray = Object.keys(segments).find(
        (name) => !plan.segments.some((segment) => segment.name === name && segment.isOutside),
      );
      if (stray) throw patternError(pattern, `[${stray}] is not a segment outside the key.`);
      return routeFor({ ...plan, fixed: { ...fixed, ...segments } });
    },
  };
}

interface UntypedRoute extends AnyRoute {
  readonly "~plan": Plan;
  readonly include: Fields;
  path(this: void, source: unknown, given?: PathOptions & Fields): string;
  child(suffix: string): UntypedRoute;
  nest(suffix: string, identity: AnyIdentity, options?: PlanOptions): UntypedRoute;
  with(segments: Fields): UntypedRoute;
}

export function untypedRoute(route: AnyRoute): UntypedRoute {
  return route as UntypedRoute;
}

export function planOf(route: AnyRoute): Plan {
  return untypedRoute(route)["~plan"];
}

export type IdentityOf<Target> = Target extends AnyRoute
  ? Target["identity"]
  : Extract<Target, AnyIdentity>;

export function isRoute(target: AnyRoute | AnyIdentity): target is AnyRoute {
  return "pattern" in target;
}

export function identityOf(target: AnyRoute | AnyIdentity): AnyIdentity {
  return isRoute(target) ? target.identity : target;
}
