import { describe } from "../../core/errors.ts";
import { isPlainObject, own } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import { checkWhere } from "../../model/arguments.ts";
import type { Intent } from "../../resource/finder-types.ts";
import type { Table } from "../table/table.ts";
import { closed } from "../table/where.ts";
import {
  both,
  EVERY_ROW,
  filterOf,
  leadingTo,
  matching,
  tableAt,
  toOneRelation,
  type FilterTree,
} from "./filter-tree.ts";

/** What a rule is told. */
export interface Asker {
  readonly intent: Intent;
  readonly viewer?: unknown;
}

type FilterOf = (asker: Asker) => unknown;

interface RuleObject {
  readonly through?: string | readonly string[];
  readonly where?: FilterOf;
  readonly public?: readonly string[];
}

export type UntypedRule = FilterOf | string | RuleObject;

/** By the models' names on the client. */
export type UntypedRules = Readonly<Record<string, UntypedRule | undefined>>;

/** A rule in one shape. */
interface RuleParts {
  /** The relations that it inherits through. */
  readonly through: readonly string[];
  readonly where: FilterOf | undefined;
  readonly public: readonly string[];
}

const NO_RULE: RuleParts = { through: [], where: undefined, public: [] };

const isFieldList = (given: unknown) =>
  Array.isArray(given) && given.length > 0 && given.every((one) => typeof one === "string");

const IS_STATED: Readonly<Record<string, (given: unknown) => boolean>> = {
  through: (given) => isFieldList([given].flat()),
  where: (given) => typeof given === "function",
  public: isFieldList,
};

function partsOfRule(rules: UntypedRules, { name }: Pick<Table, "name">): RuleParts {
  if (!Object.hasOwn(rules, lowerFirst(name))) return NO_RULE;
  const rule = rules[lowerFirst(name)];
  if (typeof rule === "function") return { ...NO_RULE, where: rule };
  if (typeof rule === "string") return { ...NO_RULE, through: [rule] };
  const entries = Object.entries(rule ?? {});
  if (rule && entries.length && entries.every(([key, given]) => own(IS_STATED, key)?.(given)))
    return { ...NO_RULE, ...rule, through: [rule.through ?? []].flat() };
  throw new TypeError(
    `${name}: its rule is ${describe(rule)}, which says nothing of who may see a row. Pass a function, a relation's name, or { through, where, public } with no undefined.`,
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

/** What the rules have said, by model. */
export type Answers = Map<string, Promise<FilterTree | null>>;

/** For each model, the rows that one asker may see: null for none, as if it has no rule. Answers go to both maps. */
export function visibleTo(
  rules: UntypedRules,
  asker: Asker,
  trees: Answers,
  copy: Answers,
): (table: Table) => Promise<FilterTree | null> {
  /** A rule runs once, however many ways lead to it. */
  function treeOf(of: Table): Promise<FilterTree | null> {
    const tree = trees.get(of.name) ?? evaluate(of);
    for (const answers of [trees, copy]) answers.set(of.name, tree);
    return tree;
  }

  async function evaluate(of: Table): Promise<FilterTree | null> {
    const { through, where } = partsOfRule(rules, of);
    const direct = where ? checkedFilter(of, await where(asker), "the rule") : EVERY_ROW;
    if (!direct || !through.length) return direct;
    const ways: FilterTree[] = [];
    for (const name of through) {
      const parent = await treeOf(tableAt(of, [name]));
      if (parent) ways.push(leadingTo([name], parent));
    }
    const inherited = anyOf(of, ways);
    return inherited && both(direct, inherited);
  }
  return async (table) => {
    if (!hasRule(rules, table)) return null;
    checkRule(rules, table);
    return treeOf(table);
  };
}

function anyOf(table: Table, trees: readonly FilterTree[]): FilterTree | null {
  if (trees.length < 2) return trees[0] ?? null;
  const filters = trees.map((tree) => filterOf(table, tree));
  // Prisma would drop an empty branch, which is the one that allows every row.
  return filters.some((filter) => !Object.keys(filter).length)
    ? EVERY_ROW
    : matching({ OR: filters });
}

/** An app's filter as a tree that means the same however it is nested. */
export function checkedFilter(table: Table, filter: unknown, label: string): FilterTree | null {
  if (filter === null) return null;
  if (!isPlainObject(filter)) {
    throw new TypeError(
      `${table.name}: ${label} gave ${describe(filter)}. Give a filter, {} for every row, or null for none.`,
    );
  }
  checkWhere(table.name, filter, label);
  return matching(closed(table, filter));
}
