import type { FinderContext } from "to-param/next";
import { relationsOf } from "../contract.ts";
import { allOf, leadingTo, type Condition, type Filter } from "./query.ts";

/** For each model, a condition or the relation whose rule it inherits. */
export type Rules = Readonly<
  Record<string, string | ((row: never, context: never) => Condition) | undefined>
>;

/** The rows that a model's rule allows. One with no rule allows all. */
export function visible(rules: Rules, model: string, context: FinderContext): Filter {
  const rule = rules[model];
  if (typeof rule === "function") return (row) => rule(row as never, context as never);
  if (rule === undefined) return allOf();
  const parent = relationsOf(model)[rule]?.to.model;
  if (parent && rules[parent]) return leadingTo([rule], visible(rules, parent, context));
  throw new TypeError(`${model}: "${rule}" does not lead to a model that has a rule.`);
}
