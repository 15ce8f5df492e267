import { isPlainObject, own } from "../core/fields.ts";
import { AttributeError } from "./attribute-error.ts";
import { defaultValue, needsDefault } from "./defaults.ts";
import type { Derived } from "./derive.ts";
import { quote, type FieldMap } from "./fields.ts";
import { runNormalizer } from "./normalizer.ts";
import type { Rules } from "./rule-set.ts";

/** For each field that a virtual one filled, the name of that virtual field. */
export type Origins = Map<string, string>;

// Prisma's update operations, whose result only the database knows.
const OPERATIONS = ["increment", "decrement", "multiply", "divide", "push", "set", "unset"];

export function normalizeFields(rules: Rules, fields: FieldMap): void {
  for (const name of Object.keys(rules.normalize)) {
    if (fields.has(name)) store(rules, fields, name, fields.get(name));
  }
}

export function applyCreate(rules: Rules, fields: FieldMap, origins?: Origins): void {
  normalizeFields(rules, fields);
  expandVirtual(rules, fields, origins);

  const lacksValue = (name: string) => {
    const rule = own(rules.defaults, name);
    return rule === undefined
      ? fields.get(name) === undefined
      : needsDefault(rule, fields.get(name));
  };

  // A default may read a derived field, and a derived field a default. So what can be derived now
  // is, and the rest waits for the defaults.
  const waiting = new Map<string, Derived>();
  for (const [name, rule] of Object.entries(rules.derived)) {
    if (rule.from.some((source) => lacksValue(source) || waiting.has(source)))
      waiting.set(name, rule);
    else compute(rules, fields, name, rule);
  }
  for (const [name, rule] of Object.entries(rules.defaults)) {
    if (!lacksValue(name)) continue;
    const value = defaultValue(rule, Object.fromEntries(fields));
    if (value !== undefined) store(rules, fields, name, value);
  }
  // A source that is still missing is for the schema or the database to report.
  for (const [name, rule] of waiting) {
    if (missingSources(rule, fields).length === 0) compute(rules, fields, name, rule);
  }
}

export function applyUpdate(rules: Rules, fields: FieldMap, origins?: Origins): void {
  normalizeFields(rules, fields);
  for (const name of Object.keys(rules.virtual)) refuseOperation(fields, name, "is virtual");
  expandVirtual(rules, fields, origins);

  for (const [name, rule] of Object.entries(rules.derived)) {
    const missing = missingSources(rule, fields);
    if (missing.length === rule.from.length) continue;
    if (missing.length > 0) {
      throw new AttributeError(
        `"${name}" is derived from ${quote(rule.from)}, but the update lacks ${quote(missing)}. Pass all of them or none.`,
        missing,
      );
    }
    for (const source of rule.from) refuseOperation(fields, source, `is a source of "${name}"`);
    compute(rules, fields, name, rule);
  }
}

// Every value enters through here, so a second pass finds nothing left to normalise.
function store(rules: Rules, fields: FieldMap, name: string, value: unknown): void {
  try {
    fields.set(name, (own(rules.normalize, name) ?? []).reduce(runNormalizer, value));
  } catch (error) {
    // A normaliser doesn't know which field it is cleaning.
    const lacksField = error instanceof AttributeError && !error.fields.length;
    throw lacksField ? new AttributeError(`"${name}": ${error.message}`, [name]) : error;
  }
}

function expandVirtual(rules: Rules, fields: FieldMap, origins?: Origins): void {
  for (const [name, expand] of Object.entries(rules.virtual)) {
    const input = fields.get(name);
    if (input === undefined) continue;
    for (const [target, value] of Object.entries(expand(input))) {
      store(rules, fields, target, value);
      origins?.set(target, name);
    }
  }
  for (const name of Object.keys(rules.virtual)) fields.delete(name);
}

function compute(rules: Rules, fields: FieldMap, name: string, rule: Derived): void {
  const sources = Object.fromEntries(rule.from.map((source) => [source, fields.get(source)]));
  store(rules, fields, name, rule.compute(sources));
}

function missingSources(rule: Derived, fields: FieldMap): string[] {
  return rule.from.filter((source) => fields.get(source) === undefined);
}

function refuseOperation(fields: FieldMap, name: string, role: string): void {
  const value = fields.get(name);
  if (!isPlainObject(value)) return;
  const [operation = "", ...others] = Object.keys(value).filter((key) => value[key] !== undefined);
  if (others.length > 0 || !OPERATIONS.includes(operation)) return;
  throw new AttributeError(
    `"${name}" ${role}, so it cannot be updated with { ${operation} }. Pass the new value itself.`,
    [name],
  );
}
