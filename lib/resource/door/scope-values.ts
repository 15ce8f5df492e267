import { describe, invalidPart } from "../../core/errors.ts";
import { mapValues, own, pickFields, type Fields } from "../../core/fields.ts";
import { accepts, canonicalValue, spelled } from "../../core/part.ts";
import { isPromise } from "../../model/arguments.ts";
import type { Keyed } from "../target.ts";

/**
 * Turns what an app's `scope()` gave into the values to filter by. A mistake throws, as a scope
 * that silently filtered nothing would show every tenant's rows.
 */
export function readScopeValues(given: Fields, keyed: Keyed): Fields {
  const { name } = keyed.identity;
  const listedByRoute = keyed.pages.plan?.options.scope ?? [];
  const parts = keyPartsOf(keyed);

  requireObject(name, given);
  const stated = Object.keys(given);
  requireDefined(name, given, [...listedByRoute, ...stated]);

  // A field that is in no key, and that the route does not list, is not filtered by.
  const filtered = [...new Set([...stated.filter((field) => own(parts, field)), ...listedByRoute])];
  if (!filtered.length) throw filtersNothing(name, stated);
  requireAwaited(name, given, filtered);

  return mapValues(pickFields(given, filtered), (value, field) => {
    const part = own(parts, field);
    if (!part) return value;
    if (!accepts(part, value)) throw invalidPart(name, field, value, part.expected);
    return canonicalValue(part, value);
  });
}

/** The parts of both keys: the one that the pages have, and the one that `by` asks with. */
export function keyPartsOf({ identity, pages }: Keyed) {
  return mapValues({ ...pages.identity.parts, ...identity.parts }, spelled);
}

function requireObject(name: string, given: unknown): void {
  if (typeof given === "object") return;
  throw scopeGave(name, `${describe(given)}. Return the login's fields, or null for no access.`);
}

/** A filter such as Prisma's takes `undefined` for "any value". */
function requireDefined(name: string, given: Fields, fields: readonly string[]): void {
  const unset = fields.find((field) => given[field] === undefined);
  if (!unset) return;
  throw scopeGave(name, `no "${unset}". Return its value, or null in place of the whole scope.`);
}

function requireAwaited(name: string, given: Fields, fields: readonly string[]): void {
  const pending = fields.find((field) => isPromise(given[field]));
  if (pending) throw scopeGave(name, `a promise for "${pending}". Put \`await\` before it.`);
}

function filtersNothing(name: string, stated: readonly string[]): TypeError {
  return scopeGave(
    name,
    stated.length
      ? `${stated.join(", ")}, and no key of this resource has such a field, so it filters nothing. Add { scope: ["${stated.join('", "')}"] } to the route's options, or use the finder's \`where\`.`
      : "no fields, so it filters nothing. Return the login's, or null for no access.",
  );
}

function scopeGave(name: string, problem: string): TypeError {
  return new TypeError(`${name}: scope() gave ${problem}`);
}
