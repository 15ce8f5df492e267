import { describe } from "../../core/errors.ts";
import { own } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import type { Intent, Purpose } from "../../finder/finder-types.ts";
import type { Filter } from "../../store/filter.ts";
import type { Store } from "../../store/store.ts";
import type { Table } from "../../store/table/table.ts";
import { tableAt, toOneRelation } from "../relations.ts";

/** What a rule is told. */
export interface Asker {
  readonly intent: Intent;
  readonly viewer?: unknown;
}

type FilterOf = (asker: Asker) => unknown;

/** The keys that say who may write. */
export type WriteKey = Exclude<Purpose, "read">;

type WriteRules = { readonly [Key in WriteKey]?: FilterOf };

interface RuleObject extends WriteRules {
  readonly through?: string | readonly string[];
  readonly where?: FilterOf;
  readonly public?: readonly string[];
}

type UntypedRule = FilterOf | string | RuleObject;

/** By the models' names on the client. */
export type UntypedRules = Readonly<Record<string, UntypedRule | undefined>>;

/** A rule in one shape. */
interface RuleParts extends WriteRules {
  /** The relations that it inherits through. */
  readonly through: readonly string[];
  readonly where: FilterOf | undefined;
  readonly public: readonly string[];
}

const NO_RULE: RuleParts = { through: [], where: undefined, public: [] };

const isFieldList = (given: unknown) =>
  Array.isArray(given) && given.length > 0 && given.every((one) => typeof one === "string");

const isFunction = (given: unknown) => typeof given === "function";

const IS_STATED: Readonly<Record<string, (given: unknown) => boolean>> = {
  through: (given) => isFieldList([given].flat()),
  where: isFunction,
  public: isFieldList,
  write: isFunction,
  create: isFunction,
  update: isFunction,
  delete: isFunction,
};

export function partsOfRule(rules: UntypedRules, { name }: Pick<Table, "name">): RuleParts {
  if (!Object.hasOwn(rules, lowerFirst(name))) return NO_RULE;
  const rule = rules[lowerFirst(name)];
  if (typeof rule === "function") return { ...NO_RULE, where: rule };
  if (typeof rule === "string") return { ...NO_RULE, through: [rule] };
  const entries = Object.entries(rule ?? {});
  const saysWhoSees = rule && (rule.through ?? rule.where ?? (entries.length === 1 && rule.public));
  if (saysWhoSees && entries.every(([key, given]) => own(IS_STATED, key)?.(given)))
    return { ...NO_RULE, ...rule, through: [rule.through ?? []].flat() };
  throw new TypeError(
    `${name}: its rule is ${describe(rule)}, which says nothing of who may see a row. Pass a function, a relation's name, or { through, where, public, write, create, update, delete } with no undefined. A rule for writes needs through or where beside it.`,
  );
}

/** False for a model that is not listed, or that has only `public`. */
export function hasRule(rules: UntypedRules, table: Pick<Table, "name">): boolean {
  const { through, where } = partsOfRule(rules, table);
  return through.length > 0 || where !== undefined;
}

export function publicFieldsOf(rules: UntypedRules, table: Table): readonly string[] {
  return partsOfRule(rules, table).public;
}

/** Throws for a rule that is malformed, that inherits from a model with none, or that inherits from itself. */
export function checkRule(rules: UntypedRules, table: Table, heirs: readonly string[] = []): void {
  if (heirs.includes(table.name)) {
    throw new TypeError(
      `${table.name}: its rule inherits in a circle: ${[...heirs, table.name].join(", ")}. Give one of them a function.`,
    );
  }
  const stray = publicFieldsOf(rules, table).find((field) => !own(table.columns, field));
  if (stray)
    throw new TypeError(
      `${table.name}: \`public\` names "${stray}", which is not one of its columns.`,
    );
  for (const name of partsOfRule(rules, table).through) {
    const parent = table.related(toOneRelation(table, name).model);
    if (!hasRule(rules, parent)) {
      throw new TypeError(
        `${table.name}: its rule inherits from ${parent.name}, which has none. Add a rule for "${lowerFirst(parent.name)}".`,
      );
    }
    checkRule(rules, parent, [...heirs, table.name]);
  }
}

export function inheritsThrough(rules: UntypedRules, table: Table): readonly string[] {
  return partsOfRule(rules, table).through;
}

/** The relation, if a row is seen exactly when that one's row is. */
export function inheritsOnlyThrough(rules: UntypedRules, table: Table): string | undefined {
  const { through, where } = partsOfRule(rules, table);
  return through.length === 1 && !where ? through[0] : undefined;
}

/** The key of a model's own rule that says who may make this write, if it has one. */
export function keyFor(rules: UntypedRules, table: Pick<Table, "name">, purpose: Purpose) {
  if (purpose === "read") return undefined;
  const parts = partsOfRule(rules, table);
  return ([purpose, "write"] as const).find((key) => parts[key]);
}

/** A model that states no rule for a write needs a parent that may be written. Any other needs one that is seen. */
export function purposeOfParent(rules: UntypedRules, table: Table, purpose: Purpose): Intent {
  return purpose === "read" || keyFor(rules, table, purpose) ? "read" : "write";
}

/** Whether a rule says who may make this write: the model's own, or that of every parent that it inherits from. */
export function statesRule(rules: UntypedRules, table: Table, purpose: WriteKey): boolean {
  if (keyFor(rules, table, purpose)) return true;
  const parents = inheritsThrough(rules, table).map((name) => tableAt(table, [name]));
  return parents.length > 0 && parents.every((parent) => statesRule(rules, parent, "write"));
}

/** What one of the app's functions gave: a filter, or null for no row. */
export function filterOrNone(store: Store, table: Table, given: unknown, label: string): Filter {
  return given !== null && store.filterOf(table, given, label);
}
