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

export type UntypedRule =
  | FilterOf
  | string
  | { readonly through?: string | readonly string[]; readonly where?: FilterOf };

/** By the models' names on the client. */
export type UntypedRules = Readonly<Record<string, UntypedRule | undefined>>;

export function hasRule(rules: UntypedRules, table: Table): boolean {
  return own(rules, lowerFirst(table.name)) !== undefined;
}

/** The relations that a model's rule inherits through, and its own filter. */
function partsOfRule(
  rules: UntypedRules,
  table: Table,
): { through: readonly string[]; where: FilterOf | undefined } {
  const rule = own(rules, lowerFirst(table.name));
  const parts: Exclude<UntypedRule, FilterOf | string> =
    typeof rule === "function"
      ? { where: rule }
      : typeof rule === "string"
        ? { through: rule }
        : (rule ?? {});
  const { through = [], where } = parts;
  const ways = [through].flat();
  const isStated = (name: string) =>
    name === "through" ? ways.length > 0 : name === "where" && typeof where === "function";
  const names = Object.keys(parts);
  if (names.length && names.every(isStated)) return { through: ways, where };
  throw new TypeError(
    `${table.name}: its rule is ${describe(rule)}, which says nothing of who may see a row. Pass a function, a relation's name, or { through, where } with no undefined.`,
  );
}

/** Throws for a rule that is malformed, that inherits from a model with none, or that inherits from itself. */
export function checkRule(rules: UntypedRules, table: Table, heirs: readonly string[] = []): void {
  if (heirs.includes(table.name)) {
    throw new TypeError(
      `${table.name}: its rule inherits in a circle: ${[...heirs, table.name].join(", ")}. Give one of them a function.`,
    );
  }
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
  return hasRule(rules, table) ? partsOfRule(rules, table).through : [];
}

/** What the rules have said, by model. */
export type Answers = Map<string, Promise<FilterTree | null>>;

/** For each model, the rows that one asker may see: null for none, and all if it has no rule. Answers go to both maps. */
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
    if (!hasRule(rules, table)) return EVERY_ROW;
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
