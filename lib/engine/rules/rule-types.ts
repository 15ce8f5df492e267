import type { Awaitable } from "../../core/awaitable.ts";
import type { Intent } from "../../finder/finder-types.ts";

/** `object` is there so that a misspelt field gets a sentence, and not a page of types. */
type RuleFunction<Where, Viewer> = (context: {
  readonly intent: Intent;
  readonly viewer: Viewer;
}) => Awaitable<Where | object | null>;

/** One model's rule, given its filters, its to-one relations and its columns. */
export type Rule<Where, Parent, Field, Viewer> =
  | RuleFunction<Where, Viewer>
  | Parent
  | {
      /** The relation whose row must be seen. Of several, one is enough. */
      readonly through?: Parent | readonly Parent[];
      /** A filter that the row must match. */
      readonly where?: RuleFunction<Where, Viewer>;
      /** What a row must also match to be written. Its parent then only has to be seen. */
      readonly write?: RuleFunction<Where, Viewer>;
      /** In place of `write`, for a new row. */
      readonly create?: RuleFunction<Where, Viewer>;
      /** In place of `write`, for a row before and after a change. */
      readonly update?: RuleFunction<Where, Viewer>;
      /** In place of `write`, for a delete. */
      readonly delete?: RuleFunction<Where, Viewer>;
      /** The fields that anyone may read through a relation, from a row that they can see. */
      readonly public?: readonly Field[];
    };

/** What a rule's functions give. */
export type FiltersOfRule<R> = R extends (context: never) => infer Given
  ? Awaited<Given>
  : R extends string
    ? null
    : ReturnedByKeys<R[keyof R]>;

type ReturnedByKeys<R> = R extends (context: never) => infer Given ? Awaited<Given> : null;
