import { isPlainObject, type Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import type { FinderContext, FinderTypes } from "../routes/finder-types.ts";
import { identityOf, isRoute, planOf } from "../routes/route.ts";
import { actions } from "./actions.ts";
import { revalidate, revalidateRoute, staticParams } from "./caching.ts";
import { hint } from "./errors.ts";
import { findByParam, findByParams } from "./find.ts";
import type { FinderResource, Fitting } from "./finder-resource-types.ts";
import { handler, type Handle, type UntypedHandlerOptions } from "./handler.ts";
import { list } from "./list.ts";
import { paramLoader, routeLoader } from "./load.ts";
import { mutations } from "./mutations/mutations.ts";
import { recordsFor, type Records, type Source } from "./records.ts";
import { resolver } from "./resolve.ts";
import type { BulkOptions, Resource, ResourceOptions, Target } from "./resource-types.ts";

/**
 * Joins a route, or a bare identity, to a `find` of your own. Pages and actions then get rows, not params.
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
/**
 * Joins a route, or a bare identity, to a finder. Pages, lists, handlers and mutations then get only
 * rows that are under the URL's parents, and that the finder's rule allows.
 *
 * @example
 * ```ts
 * import { db } from "@/db";
 * import { productRoute } from "@/routes";
 *
 * const find = finders(db, { product: () => ({ archived: false }) });
 * const products = resource(productRoute, find.product());
 * ```
 */
export function resource<T extends Target, Types extends FinderTypes>(
  target: T,
  finder: Fitting<T, Types>,
): FinderResource<T, Types>;
export function resource(target: Target, given: unknown): object {
  const source: Source = Object(given);
  const cached = {
    identity: untyped(identityOf(target)),
    plan: isRoute(target) ? planOf(target) : undefined,
  };
  const membersBy = (otherKey?: AnyIdentity): object => ({
    ...members(recordsFor(cached, source, otherKey && untyped(otherKey))),
    by: membersBy,
  });
  return membersBy();
}

function members(records: Records) {
  const { identity, plan, cached, lookups } = records;
  const route = plan && { plan, resolve: resolver(records, plan) };
  const routed = (what: string) => {
    if (route) return route;
    throw new TypeError(`${identity.name}: ${what} a resource of a route.`);
  };

  return {
    identity,
    "~route": route,
    load: route ? routeLoader(route.plan, route.resolve) : paramLoader(records),
    list: (props: unknown, options?: Fields) => list(records, props, options),
    async find(param: unknown, options?: Partial<FinderContext>) {
      if (isPlainObject(param))
        hint(
          `${identity.name}: find() takes a param, and got an object. Pass ${identity.name}.toParam(key).`,
        );
      return findByParam(records, param, contextOf(records, options));
    },
    findMany: async (params: readonly unknown[], options?: Partial<FinderContext> & BulkOptions) =>
      findByParams(records, params, contextOf(records, options), options?.limit),
    ...actions(records),
    ...mutations(records),
    handler(...args: [Handle] | [UntypedHandlerOptions, Handle]) {
      const { plan, resolve } = routed("handler() needs");
      return args.length === 1
        ? handler(records, plan, resolve, {}, args[0])
        : handler(records, plan, resolve, ...args);
    },
    revalidate: (...rows: Fields[]) => revalidate(cached, rows),
    async renamed(before: Fields, after: Fields) {
      await lookups.recordRename?.(before, after);
      revalidate(cached, [before, after]);
      // The pages below the record have moved with it.
      revalidateRoute(cached);
    },
    staticParams: (rows: readonly Fields[], given?: Fields) =>
      staticParams(routed("static params need").plan, rows, given),
  };
}

/** A finder that got an undefined tenant might well query without one. */
function contextOf(
  { identity, plan }: Records,
  { params: given, intent = "read" }: Partial<FinderContext> = {},
): FinderContext {
  const params: Record<string, string> = {};
  for (const { name, isOutside } of plan?.segments ?? []) {
    if (!isOutside) continue;
    const value = given?.[name] ?? plan?.fixed[name];
    if (typeof value !== "string" && typeof value !== "number") {
      throw new TypeError(
        `${identity.name}: [${name}] has no value. Pass { params: { ${name} } }.`,
      );
    }
    params[name] = String(value);
  }
  return { params, intent };
}
