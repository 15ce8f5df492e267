import { describe } from "../core/errors.ts";
import { mapValues, type Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { pickParts, untyped, type UntypedIdentity } from "../core/identity.ts";
import type { InputOf } from "../core/key-types.ts";
import type { Part } from "../core/part.ts";
import { canonicalPath } from "../routes/canonical-path.ts";
import { withKeyQuery, writeParams, writePath } from "../routes/paths.ts";
import { levelsOf } from "../routes/plan.ts";
import type { AnyRoute } from "../routes/route-types.ts";
import { identityOf, isRoute, planOf, type IdentityOf } from "../routes/route.ts";
import { awkwardValues, pairwise } from "./awkward-keys.ts";

export interface RoundTripOptions<T> {
  /** Replaces a part's awkward values, where the app allows only some. */
  readonly values?: {
    readonly [Field in keyof IdentityOf<T>["parts"]]?: readonly InputOf<
      IdentityOf<T>["parts"][Field]
    >[];
  };
  /** What a segment's own `format` reads from a row besides the key. */
  readonly row?: object;
}

const MAX_SHOWN = 5;

/**
 * Throws unless awkward keys come back unchanged: from an identity's params and DOM ids, or from a
 * route's paths.
 *
 * @example
 * ```ts
 * const Book = identity("Book", { shelf: part.int(), title: part.string() });
 *
 * assertRoundTrips(Book);
 * assertRoundTrips(route("/books/[id]", Book), { values: { shelf: [1, 20] } });
 * ```
 */
export function assertRoundTrips<T extends AnyIdentity | AnyRoute>(
  target: T,
  options: NoInfer<RoundTripOptions<T>> = {},
): void {
  const identity = untyped(identityOf(target));
  const failures: string[] = [];
  let count = 0;
  for (const key of pairwise(valuesFor(identity, options.values ?? {}))) {
    count++;
    let problem: string | undefined;
    try {
      problem = isRoute(target)
        ? routeProblem(target, { ...options.row, ...key })
        : identityProblem(identity, key);
    } catch (error) {
      problem = `throws ${String(error)}`;
    }
    if (problem) failures.push(`  ${show(identity, key)} ${problem}`);
  }
  if (!failures.length) return;
  const name = isRoute(target) ? target.pattern : identity.name;
  throw new Error(
    [
      `${name}: ${failures.length} of ${count} keys don't round-trip.`,
      ...failures.slice(0, MAX_SHOWN),
      "Mend the spelling, or list the values that your app allows in `values`.",
    ].join("\n"),
  );
}

function valuesFor({ name, parts }: UntypedIdentity, given: Fields) {
  const lists = new Map(Object.entries(parts).map(([field, part]) => [field, awkwardValues(part)]));
  for (const [field, list] of Object.entries(given)) {
    if (!lists.has(field) || !Array.isArray(list) || !list.length) {
      throw new TypeError(
        `${name}: values.${field} must name a key part and list at least one value.`,
      );
    }
    lists.set(field, list);
  }
  return lists;
}

function identityProblem(identity: UntypedIdentity, key: Fields): string | undefined {
  const param = identity.toParam(key);
  const id = identity.domId(key);
  return (
    mismatch(identity, key, `the param ${describe(param)}`, identity.fromParam(param)) ??
    mismatch(identity, key, `the DOM id ${describe(id)}`, identity.fromDomId(id))
  );
}

function routeProblem(route: AnyRoute, row: Fields): string | undefined {
  const plan = planOf(route);
  // The parents have round trips of their own, so any key will do for them.
  const open = levelsOf(plan).flatMap((level) =>
    level.ownSegments.flatMap(({ name, isOutside, fields }) => {
      if (isOutside) return name in plan.fixed ? [] : [[name, "a"]];
      const anyValue = (part: Part) => awkwardValues(part).find((value) => value !== null);
      const key = mapValues(pickParts(name, level.identity.parts, fields), anyValue);
      return level === plan ? [] : [[name, fields.length === 1 ? Object.values(key)[0] : key]];
    }),
  );
  const given = Object.fromEntries(open);
  const path = writePath(plan, row, given);
  const redirect = canonicalPath([route], path);
  const query = withKeyQuery(plan, row, {});

  const encoded = writeParams(plan, row, given);
  const decoded = Object.entries(encoded).map(([name, text]) => [
    name,
    Array.isArray(text) ? text.map(decodeURIComponent) : decodeURIComponent(text),
  ]);
  const elsewhere = [...(plan.options.scope ?? []), ...Object.keys(plan.parent?.fields ?? {})];
  const notInUrl = Object.fromEntries(elsewhere.map((field) => [field, row[field]]));
  const reading = (params: unknown, where: string) => {
    const key = route.parse(params, query);
    return mismatch(
      untyped(route.identity),
      row,
      `${describe(path)}${where}`,
      key && { ...notInUrl, ...key },
    );
  };
  return (
    reading(encoded, "") ??
    // Next decodes params for some of its callers and not for others.
    reading(Object.fromEntries(decoded), " in a route handler or generateMetadata") ??
    (redirect ? `gives ${describe(path)}, which redirects to ${describe(redirect)}` : undefined)
  );
}

function mismatch(identity: UntypedIdentity, key: Fields, spelling: string, read: Fields | null) {
  if (read && identity.equals(key, read)) return undefined;
  return `gives ${spelling}, which is ${read ? `read as ${show(identity, read)}` : "not found"}`;
}

function show({ fields }: UntypedIdentity, key: Fields): string {
  const text = (value: unknown) => {
    if (value instanceof Uint8Array) return `[${value.join(", ")}]`;
    return value instanceof Date ? JSON.stringify(value) : describe(value);
  };
  return `(${fields.map((field) => text(key[field])).join(", ")})`;
}
