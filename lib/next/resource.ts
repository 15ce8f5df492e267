import type { Fields } from "../core/fields.ts";
import { untyped } from "../core/identity.ts";
import { identityOf, isRoute, planOf } from "../routes/route.ts";
import { actions } from "./actions.ts";
import { revalidate, staticParams } from "./caching.ts";
import { finderFor, type Context, type Finders } from "./finder.ts";
import { loader } from "./load.ts";
import type { BulkOptions, Resource, ResourceOptions, Target } from "./resource-types.ts";

/**
 * Joins a route, or a bare identity, to a finder. Pages and actions then get rows, not params.
 *
 * @example
 * ```ts
 * import { db } from "@/db";
 * import { productRoute } from "@/routes";
 *
 * const products = resource(productRoute, { find: (key) => db.product.findByKey(key) });
 * ```
 */
export function resource<T extends Target, Row>(
  target: T,
  options: ResourceOptions<T, Row>,
): Resource<T, Row>;
export function resource(target: Target, finders: object): object {
  const identity = untyped(identityOf(target));
  const plan = isRoute(target) ? planOf(target) : undefined;
  const finder = finderFor(identity, plan, finders as Finders);

  /** A finder that got an undefined tenant might well query without one. */
  function contextOf({ params: given, intent = "read" }: Partial<Context> = {}): Context {
    const params: Record<string, string> = {};
    for (const { name, isOutside } of plan?.segments ?? []) {
      if (!isOutside) continue;
      const value = given?.[name] ?? plan!.fixed[name];
      if (typeof value !== "string" && typeof value !== "number") {
        throw new TypeError(
          `${identity.name}: [${name}] has no value. Pass { params: { ${name} } }.`,
        );
      }
      params[name] = String(value);
    }
    return { params, intent };
  }

  return {
    identity,
    load: loader(finder),
    find: async (param: unknown, options?: Partial<Context>) =>
      finder.one(identity.fromParam(param), contextOf(options)),
    findMany: async (params: readonly unknown[], options?: Partial<Context> & BulkOptions) =>
      finder.many(params, contextOf(options), options?.limit),
    ...actions(finder),
    revalidate: (...records: Fields[]) => revalidate(finder, records),
    staticParams(rows: readonly Fields[], given?: Fields) {
      if (plan) return staticParams(plan, rows, given);
      throw new TypeError(`${identity.name}: static params need a resource of a route.`);
    },
  };
}
