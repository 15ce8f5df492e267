import type { Intent, Purpose } from "../../finder/finder-types.ts";
import { intentOf } from "../../finder/purpose.ts";
import { allOf, anyOf, type Filter } from "../../store/filter.ts";
import type { Store } from "../../store/store.ts";
import type { Table } from "../../store/table/table.ts";
import { leadingTo, tableAt } from "../relations.ts";
import {
  checkRule,
  filterOrNone,
  hasRule,
  keyFor,
  partsOfRule,
  purposeOfParent,
  type Asker,
  type UntypedRules,
  type WriteKey,
} from "./rules.ts";

/** What the rules have said to one viewer. */
export type RuleAnswers = Map<string, Promise<Filter>>;

/** The rules as they apply to one viewer. Each of their functions runs once. */
export interface AskedRules {
  /** The rows that a model's rule allows. One with no rule has none. */
  allowedFor(this: void, table: Table, purpose: Purpose): Promise<Filter>;
  /** What a model's `create` says by itself, of a row that its maker may not see. */
  creatable(this: void, table: Table): Promise<Filter>;
}

/** An answer that is in `answers` stands. Each goes to both maps. */
export function askRules(
  store: Store,
  rules: UntypedRules,
  who: Pick<Asker, "viewer">,
  answers: RuleAnswers,
  copy: RuleAnswers,
): AskedRules {
  function once(name: string, work: () => Promise<Filter>): Promise<Filter> {
    const answer = answers.get(name) ?? work();
    for (const map of [answers, copy]) map.set(name, answer);
    return answer;
  }

  const answerOf = (table: Table, key: WriteKey | "where", intent: Intent) =>
    once(`${table.name}.${key} ${intent}`, async () => {
      const rule = partsOfRule(rules, table)[key];
      const label = key === "where" ? "the rule" : `the rule's \`${key}\``;
      return !rule || filterOrNone(store, table, await rule({ ...who, intent }), label);
    });

  const withInherited = (table: Table, purpose: Purpose): Promise<Filter> =>
    once(`${table.name} ${purpose}`, async () => {
      const seen = await answerOf(table, "where", intentOf(purpose));
      const key = keyFor(rules, table, purpose);
      const direct = seen && key ? allOf(seen, await answerOf(table, key, "write")) : seen;
      const { through } = partsOfRule(rules, table);
      if (!direct || !through.length) return direct;
      const ofParent = purposeOfParent(rules, table, purpose);
      const ways: Filter[] = [];
      for (const name of through)
        ways.push(leadingTo(table, [name], await withInherited(tableAt(table, [name]), ofParent)));
      return allOf(direct, anyOf(...ways));
    });

  return {
    async allowedFor(table, purpose) {
      if (!hasRule(rules, table)) return false;
      checkRule(rules, table);
      return withInherited(table, purpose);
    },
    creatable: (table) => answerOf(table, "create", "write"),
  };
}
