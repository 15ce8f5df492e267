import { parse } from "../../attributes/parse.ts";
import { mergeRules } from "../../attributes/rule-set.ts";
import { asFields } from "../../core/fields.ts";
import type { StandardSchema } from "../../core/standard-schema.ts";
import type { Cleaner } from "./mutation-types.ts";

/** The options that say how a mutation reads its input. */
export interface InputSettings {
  readonly input?: StandardSchema<unknown, unknown>;
  readonly attributes?: Cleaner;
  readonly update?: boolean;
  readonly lists?: readonly string[];
  readonly nested?: boolean;
  readonly secret?: readonly string[];
}

export async function parseInput(
  { input: schema, attributes, update, lists, nested }: InputSettings,
  input: unknown,
) {
  // With no schema, nothing that the browser sent reaches the handler as data.
  if (!schema) return { ok: true, data: undefined } as const;
  const options = { update, lists, nested };
  return attributes
    ? attributes.parse(asFields(input), schema, options)
    : parse(mergeRules({}, {}), input, schema, options);
}
