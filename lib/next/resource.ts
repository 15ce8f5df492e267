import { isPlainObject, type Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import { hint } from "../core/warn.ts";
import type { FinderTypes, WriteRequest } from "../finder/finder-types.ts";
import { bind, type Binding } from "../resource/binding.ts";
import { contextOfCall, findByParam, findByParams, narrowedBy } from "../resource/find.ts";
import { all, allInBatches, neighbours } from "../resource/lists/rows.ts";
import { writes } from "../resource/write.ts";
import type { RouteOrIdentity } from "../routes/route-types.ts";
import { identityOf, isRoute, planOf } from "../routes/route.ts";
import { revalidate, revalidateRoute, revalidateWritten, whereAllowed } from "./caching.ts";
import type { FinderResource, Fitting } from "./finder-resource-types.ts";
import { handlerOfRow, type Handle, type UntypedHandlerOptions } from "./handler.ts";
import { loadByParam, loadByUrl, loadList, type LoadOptions } from "./load.ts";
import { memory } from "./memory.ts";
import { mutations } from "./mutations.ts";
import type { BulkOptions, Resource, ResourceOptions } from "./resource-types.ts";
import { staticParams } from "./static-params.ts";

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
export function resource<T extends RouteOrIdentity, Row>(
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
export function resource<T extends RouteOrIdentity, Types extends FinderTypes>(
  target: T,
  finder: Fitting<T, Types>,
): FinderResource<T, Types>;
export function resource(target: RouteOrIdentity, given: unknown): object {
  const pages = {
    identity: untyped(identityOf(target)),
    plan: isRoute(target) ? planOf(target) : undefined,
  };
  return resourceMembers(bind(pages, Object(given), memory));
}

type UntypedFindOptions = LoadOptions & { readonly where?: unknown };

function resourceMembers(binding: Binding): object {
  const { identity, pages, door } = binding;
  const plan = binding.isOtherKey ? undefined : pages.plan;
  const planFor = (what: string) => {
    if (plan) return plan;
    throw new TypeError(`${identity.name}: ${what} a resource of a route.`);
  };

  return {
    identity,
    "~form": { identity, plan: pages.plan },
    "~route": plan && { binding, plan },
    by: (otherKey: AnyIdentity) => resourceMembers(binding.by(otherKey)),
    as: (viewer: unknown) => resourceMembers(binding.as(viewer)),
    load: (given: unknown, options?: LoadOptions) =>
      plan ? loadByUrl(binding, plan, given, options) : loadByParam(binding, given, options),
    list: (props: unknown, options?: Fields) => loadList(binding, props, options),
    all: (options?: Fields) => all(binding, options),
    batches: (options?: Fields) => allInBatches(binding, options),
    neighbours: (row: Fields, options?: Fields) => neighbours(binding, row, options),
    async find(param: unknown, options?: UntypedFindOptions) {
      if (isPlainObject(param))
        hint(
          `${identity.name}: find() takes a param, and got an object. Pass ${identity.name}.toParam(key).`,
        );
      return findByParam(
        narrowedBy(binding, options?.where),
        param,
        await contextOfCall(binding, options),
      );
    },
    findMany: async (params: readonly unknown[], options?: UntypedFindOptions & BulkOptions) =>
      findByParams(
        narrowedBy(binding, options?.where),
        params,
        await contextOfCall(binding, options),
        options?.limit,
      ),
    ...mutations(binding),
    handler: (...args: [Handle] | [UntypedHandlerOptions, Handle]) =>
      args.length === 1
        ? handlerOfRow(binding, planFor("handler() needs"), {}, ...args)
        : handlerOfRow(binding, planFor("handler() needs"), ...args),
    revalidate: (...rows: Fields[]) => revalidate(pages, rows),
    ...writes(binding, (rows, after) => revalidateWritten(pages, rows, after)),
    async renamed(before: Fields, after: Fields, { tx }: WriteRequest = {}) {
      await door.recordRename(before, after, await binding.contextFor({}, "write"), { tx });
      whereAllowed(() => {
        revalidate(pages, [before, after]);
        // The pages below the record have moved with it.
        revalidateRoute(pages);
      });
    },
    staticParams: (rows: readonly Fields[], given?: Fields) =>
      staticParams(planFor("static params need"), rows, given),
  };
}
