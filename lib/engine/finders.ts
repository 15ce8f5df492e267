import { ownIdentity } from "../core/identity.ts";
import type { Finder, Purpose } from "../finder/finder-types.ts";
import { isWriting } from "../finder/running.ts";
import { refuseUnknown } from "../model/arguments.ts";
import { factsOf } from "../model/facts.ts";
import type { DataLayer } from "../store/store.ts";
import { groupLookups } from "./groups/group-finder.ts";
import { definitionOf } from "./groups/grouping.ts";
import { rowLookups } from "./row-finder.ts";
import { askRules } from "./rules/answers.ts";
import { checkRule, hasRule, type UntypedRules } from "./rules/rules.ts";
import { tableAtStartUp, type FinderOptions, type Setup } from "./setup.ts";
import { storeFor, whoAsks } from "./visit.ts";

/** A data layer's `finders`, without its types: a finder for each model that has a rule. */
export function findersOver(
  layer: DataLayer,
  db: unknown,
  given: unknown,
  { history, viewer }: { history?: unknown; viewer?: () => unknown } = {},
): object {
  // A copy, since a request's memory tells one set of rules from another by this object.
  const rules: UntypedRules = { ...Object(given) };
  const setup: Setup = { layer, db, rules, viewer, history: history ? Object(history) : undefined };
  if (viewer !== undefined && typeof viewer !== "function")
    throw new TypeError("finders: pass `viewer` as a function that gives the current user.");
  checkAtStartUp(setup);
  const ruled = Object.keys(rules).filter((name) => hasRule(rules, { name }));
  return Object.fromEntries(ruled.map((model) => [model, findersOfModel(setup, model)]));
}

/** A mistake should not wait for the first request, wherever the client is known already. */
function checkAtStartUp(setup: Setup): void {
  const { rules, history } = setup;
  for (const model of Object.keys(rules)) {
    const table = tableAtStartUp(setup, model);
    if (table) checkRule(rules, table);
  }
  if (history) tableAtStartUp(setup, history.model)?.uniqueKey("key");
}

function findersOfModel(setup: Setup, model: string) {
  const asking = setup.viewer && { viewer: setup.viewer };
  function rows(options: FinderOptions = {}): Finder {
    const known = ["where", ...setup.layer.selectionOptions, "sorts", "nulls", "unfiltered"];
    refuseUnknown(model, options, known);
    return {
      ...asking,
      open: (target) =>
        rowLookups({
          ...setup,
          model,
          options,
          target,
          facts: factsOf(ownIdentity(target.identity)),
        }),
    };
  }
  return Object.assign(rows, {
    groups(grouping: object, options: FinderOptions = {}): Finder {
      refuseUnknown(model, options, ["where", "sorts", "timeZone"]);
      return {
        ...asking,
        open(target) {
          const definition = definitionOf(grouping);
          return groupLookups(
            { ...setup, model, options, target, facts: definition.facts },
            definition,
          );
        },
      };
    },
    where: (given: RuleRequest = {}) => ruleForApp(setup, model, given),
  });
}

interface RuleRequest {
  readonly intent?: Purpose;
  readonly viewer?: unknown;
}

/** A model's rule, as a filter for the app's own queries. */
async function ruleForApp(setup: Setup, model: string, given: RuleRequest): Promise<unknown> {
  if (given.viewer !== undefined && !setup.viewer)
    throw new TypeError(
      `${model}: where() got a viewer, which no rule is given. Pass finders() the option \`viewer\`.`,
    );
  if (given.intent === undefined && isWriting())
    throw new TypeError(
      `${model}: where() was called during a write, and could let it change rows that the user may only read. Say which rule you mean: where({ intent: "write" }), or where({ intent: "read" }).`,
    );
  const who = await whoAsks(setup, given);
  const store = await storeFor(setup, model, who);
  const table = store.table(model);
  const { allowedFor } = askRules(store, setup.rules, who, new Map(), new Map());
  return store.forApp(table, await allowedFor(table, given.intent ?? "read"));
}
