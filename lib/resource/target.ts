import type { UntypedIdentity } from "../core/identity.ts";
import { allOf, needing, needsOf } from "../routes/needs.ts";
import { levelsOf, type Plan } from "../routes/plan.ts";
import { hint } from "./errors.ts";
import type { FinderContext, FinderTarget } from "./finder-types.ts";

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
export function targetOf({
  identity,
  pages: { plan, identity: paged },
}: Keyed): Omit<FinderTarget, "memory"> {
  const parents = (plan ? levelsOf(plan) : []).flatMap(({ parent }) =>
    parent
      ? { identity: parent.plan.identity, through: parent.through, fields: parent.fields }
      : [],
  );
  const keys = needing([...paged.fields, ...identity.fields, ...(plan?.options.scope ?? [])]);
  return { identity, parents, needs: plan ? allOf(needsOf(plan), keys) : keys };
}

/** The names of the route's segments outside the key. */
export function outsideSegments({ pages }: Keyed): string[] {
  return (pages.plan?.segments ?? []).flatMap(({ name, isOutside }) => (isOutside ? name : []));
}

/** Those that a form did not send, or that a page does not have. */
export function missingSegments(keyed: Keyed, params: FinderContext["params"]): string[] {
  return outsideSegments(keyed).filter((name) => !Object.hasOwn(params, name));
}

/** The same params, and the first missing segment that the app's code has read from them so far. */
export function watchMissing(keyed: Keyed, params: FinderContext["params"]) {
  const missing = missingSegments(keyed, params);
  let missed: string | undefined;
  const get = (_: unknown, name: string) => {
    if (missing.includes(name)) missed ??= name;
    return params[name];
  };
  return {
    params: missing.length ? new Proxy<typeof params>(params, { get }) : params,
    missed: () => missed,
  };
}

export function hintAtSegment({ identity }: Keyed, name: string): void {
  hint(
    `${identity.name}: this action's form needs [${name}]: use <KeyInput of={route}> or <SegmentsInput>.`,
  );
}
