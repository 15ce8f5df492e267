import type { Intent, Purpose } from "../../finder/finder-types.ts";
import { intentOf } from "../../finder/purpose.ts";
import type { Table } from "../table/table.ts";
import {
  allOf,
  EVERY_ROW,
  filterOf,
  leadingTo,
  matching,
  tableAt,
  type FilterTree,
} from "./filter-tree.ts";
import {
  checkedFilter,
  checkRule,
  hasRule,
  keyFor,
  partsOfRule,
  purposeOfParent,
} from "./rules.ts";
import type { Asker, UntypedRules, WriteKey } from "./rules.ts";

/** Some rows, or null for none. */
type Answer = Promise<FilterTree | null>;

/** What the rules have said. */
export type Answers = Map<string, Answer>;

/** The rules as they apply to one viewer. Each function runs once, and its answer goes to both maps. */
export function askRules(
  rules: UntypedRules,
  who: Pick<Asker, "viewer">,
  answers: Answers,
  copy: Answers,
) {
  function once(name: string, work: () => Answer): Answer {
    const answer = answers.get(name) ?? work();
    for (const map of [answers, copy]) map.set(name, answer);
    return answer;
  }

  const answerOf = (table: Table, key: WriteKey | "where", intent: Intent) =>
    once(`${table.name}.${key} ${intent}`, async () => {
      const rule = partsOfRule(rules, table)[key];
      const label = key === "where" ? "the rule" : `the rule's \`${key}\``;
      return rule ? checkedFilter(table, await rule({ ...who, intent }), label) : EVERY_ROW;
    });

  const treeOf = (table: Table, purpose: Purpose): Answer =>
    once(`${table.name} ${purpose}`, async () => {
      const seen = await answerOf(table, "where", intentOf(purpose));
      const key = keyFor(rules, table, purpose);
      const direct = seen && key ? allOf(seen, await answerOf(table, key, "write")) : seen;
      const { through } = partsOfRule(rules, table);
      if (!direct || !through.length) return direct;
      const ways: FilterTree[] = [];
      for (const name of through) {
        const parent = await treeOf(tableAt(table, [name]), purposeOfParent(rules, table, purpose));
        if (parent) ways.push(leadingTo([name], parent));
      }
      return allOf(direct, anyOf(table, ways));
    });

  return {
    /** The rows that a model's rule allows. One with no rule has none. */
    async allowedFor(table: Table, purpose: Purpose): Answer {
      if (!hasRule(rules, table)) return null;
      checkRule(rules, table);
      return treeOf(table, purpose);
    },
    /** What a model's `create` says by itself, of a row that its maker may not see. */
    creatable: (table: Table) => answerOf(table, "create", "write"),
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
