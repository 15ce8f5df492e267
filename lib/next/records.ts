import { invalidPart } from "../core/errors.ts";
import { own, type Fields } from "../core/fields.ts";
import type { UntypedIdentity } from "../core/identity.ts";
import { accepts, canonicalValue, plainText, spelled } from "../core/part.ts";
import type {
  Address,
  Awaitable,
  Finder,
  FinderContext,
  FinderTarget,
  Lookups,
} from "../routes/finder-types.ts";
import { needsOf } from "../routes/needs.ts";
import { levelsOf, type Plan } from "../routes/plan.ts";

/** The one way from a key in a request to a row. Pages, handlers and actions all go through it. */
export interface Records {
  /** The key that rows are asked for by. */
  readonly identity: UntypedIdentity;
  /** The route that holds that key. */
  readonly plan: Plan | undefined;
  /** The key and route that the rows' pages are cached under. They differ from the above in `by`. */
  readonly cached: { readonly identity: UntypedIdentity; readonly plan: Plan | undefined };
  readonly lookups: Lookups;
  /** False for a hand-written `find`, whose row may be anything, and so can't say what its key is. */
  readonly knowsRows: boolean;
  /** Completes addresses with the login's fields. Null for one that names other values. */
  scoping(this: void, context: FinderContext): Promise<(address: Address) => Address | null>;
}

/** The second argument of `resource`, when it is written by hand. */
export interface HandWritten {
  find(key: Fields, context: FinderContext): Awaitable<object | null | undefined>;
  findMany?(keys: Fields[], context: FinderContext): Awaitable<readonly unknown[]>;
}

export type Source = (Finder | HandWritten) & {
  scope?(context: FinderContext): Awaitable<Fields | null>;
};

export function recordsFor(
  cached: Records["cached"],
  source: Source,
  otherKey?: UntypedIdentity,
): Records {
  const identity = otherKey ?? cached.identity;
  const plan = otherKey ? undefined : cached.plan;
  if (plan?.options.scope?.length && !source.scope) {
    throw new TypeError(
      `${identity.name}: the route leaves fields to the login. Give the resource a scope().`,
    );
  }
  const knowsRows = "open" in source;
  const lookups = knowsRows
    ? source.open(targetOf(identity, cached))
    : handWritten(identity.name, source, plan, Boolean(otherKey));
  return {
    identity,
    plan,
    cached,
    lookups,
    knowsRows,
    scoping: (context) => scoping(identity, cached, source, context),
  };
}

function targetOf(identity: UntypedIdentity, cached: Records["cached"]): FinderTarget {
  const levels = cached.plan ? levelsOf(cached.plan) : [];
  const parents = levels.flatMap(({ parent }) =>
    parent ? { ...parent, identity: parent.plan.identity } : [],
  );
  const needs = cached.plan ? needsOf(cached.plan) : { fields: [], isWhole: false, relations: {} };
  const fields = [...new Set([...needs.fields, ...cached.identity.fields, ...identity.fields])];
  return {
    identity,
    parents: parents.map(({ identity, through, fields }) => ({ identity, through, fields })),
    needs: { ...needs, fields },
  };
}

function handWritten(
  name: string,
  source: HandWritten,
  plan: Plan | undefined,
  isOtherKey: boolean,
): Lookups {
  const hasFallback = Object.values(plan?.options.searchParams ?? {}).some(
    (absent) => absent !== "required",
  );
  // Such a `find` would be given part of a key, and could not check the parents.
  const need = isOtherKey
    ? "by()"
    : plan?.parent
      ? "a nested route"
      : hasFallback && "a key field that may be left out";
  if (need)
    throw new TypeError(
      `${name}: ${need} needs a finder, and not a find() of your own. Make one with finders().`,
    );
  return {
    find: ({ key }, context) => source.find(key, context),
    ...(source.findMany && { findMany: source.findMany.bind(source) }),
  };
}

/**
 * Completes keys with the login's fields. A key that names other values is refused, not
 * corrected: a tab left open across a change of tenant must not edit the new tenant's row.
 */
async function scoping(
  identity: UntypedIdentity,
  { identity: routeKey, plan }: Records["cached"],
  source: Source,
  context: FinderContext,
) {
  if (!source.scope) return (address: Address) => address;
  const scope = await source.scope(context);
  if (!scope) return () => null;
  const unset = plan?.options.scope?.find((field) => scope[field] === undefined);
  if (unset)
    throw new TypeError(`${identity.name}: scope() gave no "${unset}". Return it, or null.`);
  return (address: Address) => {
    const key: Fields = {};
    for (const [field, given] of Object.entries({ ...routeKey.parts, ...identity.parts })) {
      const [part, asked, allowed] = [spelled(given), own(address.key, field), own(scope, field)];
      if (allowed !== undefined && !accepts(part, allowed))
        throw invalidPart(identity.name, field, allowed, part.expected);
      if (
        allowed !== undefined &&
        asked !== undefined &&
        plainText(part, asked) !== plainText(part, allowed)
      )
        return null;
      if (allowed !== undefined || asked !== undefined)
        key[field] = canonicalValue(part, allowed === undefined ? asked : allowed);
    }
    return { ...address, key };
  };
}
