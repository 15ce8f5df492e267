import type { UntypedIdentity } from "../core/identity.ts";
import type { FinderTarget } from "../finder/finder-types.ts";
import { bothNeeds, needing, needsOf } from "../routes/needs.ts";
import { levelsOf, type Plan } from "../routes/plan.ts";

/** What a resource was declared with. Its rows' pages are cached under this key and route. */
export interface Pages {
  readonly identity: UntypedIdentity;
  readonly plan: Plan | undefined;
}

/** Those pages, and the key that rows are asked for by. `by` changes the key and nothing else. */
export interface Keyed {
  readonly pages: Pages;
  readonly identity: UntypedIdentity;
  readonly isOtherKey: boolean;
}

/** What a finder is told of its resource. */
export function finderTargetOf({
  identity,
  pages: { plan, identity: paged },
}: Keyed): Omit<FinderTarget, "memory"> {
  const parents = (plan ? levelsOf(plan) : []).flatMap(({ parent }) =>
    parent
      ? { identity: parent.plan.identity, through: parent.through, fields: parent.fields }
      : [],
  );
  const keys = needing([...paged.fields, ...identity.fields, ...(plan?.options.scope ?? [])]);
  return { identity, parents, needs: plan ? bothNeeds(needsOf(plan), keys) : keys };
}
