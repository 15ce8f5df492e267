import { quote } from "../../attributes/fields.ts";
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
  readonly compact?: boolean;
  readonly secret?: readonly string[];
}

/** A row's mutation may edit that row or create its child. Only the app knows if defaults should apply. */
export function requireUpdate(name: string, { attributes, update }: InputSettings): void {
  const defaults = Object.keys(attributes?.rules.defaults ?? {});
  if (typeof update === "boolean" || !defaults.length) return;
  throw new TypeError(
    `${name}: this mutation's attributes have defaults, for ${quote(defaults)}. Pass \`update: true\` if it edits the row, or \`update: false\` if it creates one.`,
  );
}

export async function parseInput(
  { input: schema, attributes, update, lists, compact }: InputSettings,
  input: unknown,
) {
  // With no schema, nothing that the browser sent reaches the handler as data.
  if (!schema) return { ok: true, data: undefined } as const;
  const options = { update, lists, compact };
  return attributes
    ? attributes.parse(asFields(input), schema, options)
    : parse(mergeRules({}, {}), input, schema, options);
}
