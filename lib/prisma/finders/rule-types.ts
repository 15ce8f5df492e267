import type { FiltersOfRule, Rule } from "../../engine/rules/rule-types.ts";
import type { Stray } from "../../finder/stray-types.ts";
import type { Leaf } from "../../routes/nest-types.ts";
import type { Payload, Scalars, Where } from "../client/client-types.ts";

/** The models of a client, by their names on it. */
export type ModelsOf<Db> = Exclude<keyof Db, `$${string}` | symbol | number>;

type ToOne<T> =
  Payload<T> extends { objects: infer Relations }
    ? {
        [R in keyof Relations]: Relations[R] extends readonly unknown[] ? never : R;
      }[keyof Relations] &
        string
    : never;

export type RulesOf<Db, Viewer> = {
  readonly [M in ModelsOf<Db>]?: Rule<
    NonNullable<Where<Db[M]>>,
    ToOne<Db[M]>,
    keyof Scalars<Db[M]> & string,
    Viewer
  >;
};

type DeeplyMutable<T> = T extends Leaf | undefined
  ? T
  : { -readonly [K in keyof T]: DeeplyMutable<T[K]> };

type RuleProblem<Db, M, R> =
  M extends ModelsOf<Db>
    ? [Stray<FiltersOfRule<R>, Where<Db[M]>>] extends [never]
      ? [FiltersOfRule<R>] extends [Where<Db[M]> | null]
        ? never
        : [DeeplyMutable<FiltersOfRule<R>>] extends [Where<Db[M]> | null]
          ? never
          : `The rule for ${M & string} gives a field a value of the wrong type.`
      : `The rule for ${M & string} names ${Stray<FiltersOfRule<R>, Where<Db[M]>>}, and there is no such field.`
    : `There is a rule for ${M & string}, and no such model.`;

/** Before a rule's function has been looked at, TypeScript passes `RulesOf` itself, whose rules are optional. */
type RuleProblems<Db, Rules> = {
  [M in keyof Rules]-?: {} extends Pick<Rules, M> ? never : RuleProblem<Db, M, Rules[M]>;
}[keyof Rules];

/** The rules if each is a filter of its model, and else a sentence that says what is wrong. */
export type CheckedRules<Db, Rules> = Rules &
  ([RuleProblems<Db, Rules>] extends [never] ? unknown : RuleProblems<Db, Rules>);
