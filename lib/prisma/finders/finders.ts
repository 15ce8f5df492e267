import type { Awaitable } from "../../core/awaitable.ts";
import type { ClientOf, FindersOptions } from "../../engine/finder-options.ts";
import { findersOver } from "../../engine/finders.ts";
import { PRISMA } from "../store/store.ts";
import type { Finders } from "./finder-types.ts";
import type { CheckedRules, ModelsOf, RulesOf } from "./rule-types.ts";

/**
 * One rule for each model, and from those a finder for each. A model that isn't listed has none.
 * `db` is a client that extends `byKey()`, or a function that gives one for the current request.
 *
 * @example
 * ```ts
 * import { db } from "@/db";
 * import { productRoute } from "@/routes";
 * import { editedStore } from "@/session";
 *
 * const find = finders(db, {
 *   store: () => editedStore(), // a filter, or null for no row
 *   product: "store", // seen when its store is seen
 * });
 * const products = resource(productRoute, find.product());
 * ```
 */
export function finders<
  Given extends object,
  const Rules extends RulesOf<ClientOf<Given>, Viewer>,
  Viewer = undefined,
>(
  db: Given | ((context: { readonly viewer: NoInfer<Viewer> }) => Awaitable<Given>),
  rules: CheckedRules<ClientOf<Given>, Rules>,
  options?: FindersOptions<ModelsOf<ClientOf<Given>>, Viewer>,
): Finders<ClientOf<Given>, Rules, Viewer>;
export function finders(db: unknown, rules: unknown, options?: object): object {
  return findersOver(PRISMA, db, rules, options);
}
