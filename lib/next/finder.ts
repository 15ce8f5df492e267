import type { Fields } from "../core/fields.ts";
import { keyFields, type UntypedIdentity } from "../core/identity.ts";
import type { Plan } from "../routes/plan.ts";
import { TooManyKeysError } from "./errors.ts";
import type { Awaitable, Intent } from "./resource-types.ts";

export interface Context {
  readonly params: Readonly<Record<string, string>>;
  readonly intent: Intent;
}

export interface Finders {
  find(key: Fields, context: Context): Awaitable<unknown>;
  findMany?(keys: Fields[], context: Context): Awaitable<readonly unknown[]>;
  scope?(context: Context): Awaitable<Fields | null>;
}

/** The one way from a key in a request to a row. Pages and actions all go through it. */
export interface Finder {
  readonly identity: UntypedIdentity;
  readonly plan: Plan | undefined;
  one(this: void, key: Fields | null, context: Context): Promise<unknown>;
  many(params: readonly unknown[], context: Context, limit?: number): Promise<unknown[]>;
}

const DEFAULT_LIMIT = 10_000;

export function finderFor(
  identity: UntypedIdentity,
  plan: Plan | undefined,
  finders: Finders,
): Finder {
  const { name } = identity;
  if (plan?.options.scope?.length && !finders.scope) {
    throw new TypeError(
      `${name}: the route leaves fields to the login. Give the resource a scope().`,
    );
  }

  /**
   * Completes keys with the login's fields. A key that names other values is refused, not
   * corrected: a tab left open across a change of tenant must not edit the new tenant's row.
   */
  async function scoping(context: Context): Promise<(key: Fields) => Fields | null> {
    if (!finders.scope) return (key) => key;
    const scope = await finders.scope(context);
    if (!scope) return () => null;
    const unset = plan?.options.scope?.find((field) => scope[field] === undefined);
    if (unset) throw new TypeError(`${name}: scope() gave no "${unset}". Return it, or null.`);
    return (key) => {
      const whole = keyFields(identity, { ...key, ...scope });
      return identity.equals(whole, { ...whole, ...key }) ? whole : null;
    };
  }

  async function findAll(keys: Fields[], context: Context): Promise<readonly unknown[]> {
    if (finders.findMany && keys.length) {
      const rows = await finders.findMany(keys, context);
      if (rows.length === keys.length) return rows;
      throw new TypeError(
        `${name}: findMany gave ${rows.length} entries for ${keys.length} keys. Give one entry for each key, with null for a miss.`,
      );
    }
    const rows: unknown[] = [];
    for (const key of keys) rows.push(await finders.find(key, context));
    return rows;
  }

  return {
    identity,
    plan,

    async one(key, context) {
      const whole = key && (await scoping(context))(key);
      return (whole && (await finders.find(whole, context))) ?? null;
    },

    async many(params, context, limit = DEFAULT_LIMIT) {
      const distinct = new Set<unknown>();
      for (const param of params) {
        if (distinct.add(param).size > limit) throw new TooManyKeysError(name, limit);
      }
      const scoped = await scoping(context);
      const keys = new Map<unknown, Fields>();
      for (const param of distinct) {
        const key = identity.fromParam(param);
        const whole = key && scoped(key);
        if (whole) keys.set(param, whole);
      }
      const rows = await findAll([...keys.values()], context);
      const byParam = new Map([...keys.keys()].map((param, at) => [param, rows[at]]));
      return params.map((param) => byParam.get(param) ?? null);
    },
  };
}
