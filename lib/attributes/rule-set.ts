import { mapValues, own } from "../core/fields.ts";
import { copy, type Default } from "./defaults.ts";
import type { Derived } from "./derive.ts";
import type { Normalizer } from "./normalizer.ts";

/** Everything that a set of attributes does, by field name. */
export interface Rules {
  /** Normalisers, run in order. */
  readonly normalize: Readonly<Record<string, readonly Normalizer[]>>;
  /** Inputs that are not stored. Each returns the fields to store in its place. */
  readonly virtual: Readonly<Record<string, (value: unknown) => object>>;
  /** Fields computed from others, in order. */
  readonly derived: Readonly<Record<string, Derived>>;
  /** Values for fields that a create leaves out, in order. */
  readonly defaults: Readonly<Record<string, Default>>;
}

/** Checks and freezes a copy, so that later changes to either argument have no effect. */
export function mergeRules(base: Partial<Rules>, added: Partial<Rules>): Rules {
  const normalize = mapValues(added.normalize ?? {}, (normalizers, name) => {
    if (!Array.isArray(normalizers) || normalizers.some((each) => typeof each !== "function")) {
      refuse(`normalize.${name} is not a list of functions. Write it as [strip, upcase].`);
    }
    return Object.freeze([...(own(base.normalize ?? {}, name) ?? []), ...normalizers]);
  });
  const derived = mapValues(added.derived ?? {}, (rule, name) => {
    if (typeof rule?.compute !== "function" || !rule.from?.length) {
      refuse(`derived.${name} names no sources. Build it with derive() or join().`);
    }
    return Object.freeze({ from: Object.freeze([...rule.from]), compute: rule.compute });
  });
  const defaults = mapValues(
    { ...base.defaults, ...added.defaults },
    (rule) => copy(rule) as Default,
  );

  const rules: Rules = Object.freeze({
    normalize: Object.freeze({ ...base.normalize, ...normalize }),
    virtual: Object.freeze({ ...base.virtual, ...added.virtual }),
    derived: Object.freeze({ ...base.derived, ...derived }),
    defaults: Object.freeze(defaults),
  });
  for (const option of Object.keys(added)) {
    if (!Object.hasOwn(rules, option)) {
      refuse(`"${option}" is not an option. Use normalize, virtual, derived or defaults.`);
    }
  }
  checkVirtual(rules);
  checkDerived(rules);
  return rules;
}

function checkVirtual({ virtual, derived, defaults }: Rules): void {
  for (const [name, expand] of Object.entries(virtual)) {
    if (typeof expand !== "function") {
      refuse(`virtual.${name} is not a function. Pass split(), or a function that returns fields.`);
    }
    if (Object.hasOwn(derived, name) || Object.hasOwn(defaults, name)) {
      refuse(
        `"${name}" is virtual, so it cannot be derived or have a default. Put that rule on a stored field.`,
      );
    }
  }
}

// Either mistake would make a second pass over the same values give another result.
function checkDerived({ virtual, derived }: Rules): void {
  const waiting = new Set(Object.keys(derived));
  for (const [name, { from }] of Object.entries(derived)) {
    for (const source of from) {
      if (Object.hasOwn(virtual, source)) {
        refuse(
          `"${name}" is derived from "${source}", which is virtual. Derive it from stored fields.`,
        );
      }
      if (waiting.has(source)) {
        refuse(
          `"${name}" is derived from "${source}", which is not computed yet. Declare each derived field after its sources.`,
        );
      }
    }
    waiting.delete(name);
  }
}

function refuse(problem: string): never {
  throw new TypeError(`attributes: ${problem}`);
}
