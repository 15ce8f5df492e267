import type { Awaitable } from "../../core/awaitable.ts";
import type { Finder, Purpose } from "../../finder/finder-types.ts";
import { wantedFor } from "../../finder/purpose.ts";
import { isWriting } from "../../finder/running.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import { definitionOf } from "../groups/grouping.ts";
import { modelOf } from "../table/table.ts";
import { accessFor } from "./access.ts";
import { whereOf } from "./filter-tree.ts";
import type { ClientOf, Finders, FindersOptions } from "./finder-types.ts";
import { groupLookups } from "./groups/group-finder.ts";
import type { GroupFinderOptions } from "./groups/groups.ts";
import { rowLookups } from "./row-finder.ts";
import type { RowOptions } from "./rows.ts";
import type { CheckedRules, RulesOf } from "./rule-types.ts";
import { checkRule, hasRule, type UntypedRules } from "./rules.ts";
import type { Setup } from "./setup.ts";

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
  options?: FindersOptions<ClientOf<Given>, Viewer>,
): Finders<ClientOf<Given>, Rules, Viewer>;
export function finders(
  db: unknown,
  given: unknown,
  { history, viewer }: { history?: unknown; viewer?: () => unknown } = {},
): object {
  const rules: UntypedRules = Object(given);
  const setup: Setup = {
    rules,
    history: history ? Object(history) : undefined,
    viewer,
    tableOf: (name) => (typeof db === "function" ? undefined : modelOf(db, name).table),
    client: async (who) => (typeof db === "function" ? db(...(viewer ? [who] : [])) : db),
  };
  if (viewer !== undefined && typeof viewer !== "function")
    throw new TypeError("finders: pass `viewer` as a function that gives the current user.");
  // A mistake should fail at start-up. A client that is made for each request can't be asked yet.
  if (typeof db !== "function") {
    for (const name of Object.keys(rules)) checkRule(rules, modelOf(db, name).table);
    if (setup.history) modelOf(db, setup.history.model).table.uniqueKey("key");
  }
  const ruled = Object.keys(rules).filter((name) => hasRule(rules, { name }));
  return Object.fromEntries(ruled.map((name) => [name, finderOf(setup, name)]));
}

function finderOf(setup: Setup, name: string) {
  const asking = setup.viewer && { viewer: setup.viewer };
  function rows(options: RowOptions = {}): Finder {
    refuseUnknown(name, options, [
      "where",
      "include",
      "select",
      "omit",
      "sorts",
      "nulls",
      "unfiltered",
      "relationLoadStrategy",
    ]);
    return { ...asking, open: (target) => rowLookups(setup, name, options, target) };
  }
  return Object.assign(rows, {
    groups(grouping: object, options: GroupFinderOptions = {}): Finder {
      refuseUnknown(name, options, ["where", "sorts", "timeZone"]);
      return {
        ...asking,
        open: (target) => groupLookups(setup, name, definitionOf(grouping), options, target),
      };
    },
    async where(given: { intent?: Purpose; viewer?: unknown } = {}) {
      if (given.viewer !== undefined && !setup.viewer)
        throw new TypeError(
          `${name}: where() got a viewer, which no rule is given. Pass finders() the option \`viewer\`.`,
        );
      if (given.intent === undefined && isWriting())
        throw new TypeError(
          `${name}: where() was called during a write, and could let it change rows that the user may only read. Say which rule you mean: where({ intent: "write" }), or where({ intent: "read" }).`,
        );
      const access = await accessFor(setup, {
        ...given,
        params: {},
        ...wantedFor(given.intent ?? "read"),
      });
      const { model, table } = access.modelOf(name);
      checkRule(setup.rules, table);
      return whereOf(model, table, await access.visible(table));
    },
  });
}
