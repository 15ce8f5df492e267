import { asFields } from "../core/fields.ts";
import type { SchemaIssue, StandardSchema } from "../core/standard-schema.ts";
import { isDevelopment } from "../core/warn.ts";
import { applyCreate, applyUpdate, type Origins } from "./apply.ts";
import { AttributeError } from "./attribute-error.ts";
import { isFields, type FieldMap } from "./fields.ts";
import { isNestedName, nest, type Nesting } from "./nested.ts";
import { isForm, readInput } from "./read-input.ts";
import type { Rules } from "./rule-set.ts";
import { sendable } from "./sendable.ts";

export interface ParseOptions {
  /** The form edits a record, so no defaults apply. */
  readonly update?: boolean | undefined;
  /** Fields that are lists even when the form sends one value, or none. */
  readonly lists?: readonly string[] | undefined;
  /** Reads `address.city` and `items[0].name` into objects and lists, and keys errors by dotted names. */
  readonly nested?: boolean | undefined;
}

/** Messages by field name. Those about the form as a whole are under `$form`. */
export type FieldErrors = Partial<Record<string, string[]>>;

/** What a person typed into a form, before normalising and without files. */
export type FormValues = Partial<Record<string, string | string[]>>;

/** The outcome of `parse`. A failure can be returned from a server action as it is. */
export type ParseResult<Data, Values = FormValues> =
  | { ok: true; data: Data }
  | { ok: false; errors: FieldErrors; values: Values };

export async function parse(
  rules: Rules,
  input: unknown,
  schema: StandardSchema<unknown, unknown>,
  { update = false, lists = [], nested = false }: ParseOptions = {},
): Promise<ParseResult<unknown, Record<string, unknown>>> {
  const typed = readInput(input, lists);
  const origins: Origins = new Map();
  const nesting = nested ? nest(typed, lists) : undefined;
  const fail = (issues: readonly SchemaIssue[]) =>
    ({
      ok: false,
      errors: groupByField(issues, origins, nesting),
      values: sendable(typed),
    }) as const;

  // An action's argument is whatever the browser sent, so this is no programming error.
  if (!isForm(input) && !isFields(input))
    return fail([{ message: "Expected a form or an object." }]);

  if (nesting?.issues.length) return fail(nesting.issues);

  const fields = new Map(nesting?.fields ?? typed);
  // Otherwise a request could choose a derived value by leaving out its sources.
  for (const name of Object.keys(rules.derived)) fields.delete(name);
  if (!update) dropEmptyBoxes(rules, fields);
  try {
    (update ? applyUpdate : applyCreate)(rules, fields, origins);
  } catch (error) {
    if (!(error instanceof AttributeError)) throw error;
    return fail(error.fields.map((name) => ({ message: error.message, path: [name] })));
  }

  const result = await schema["~standard"].validate(Object.fromEntries(fields));
  if (result.issues) return fail(result.issues);
  if (!nested && isForm(input)) warnOfDropped(fields, result.value);
  return { ok: true, data: result.value };
}

function warnOfDropped(fields: FieldMap, data: unknown): void {
  const name = [...fields.keys()].find(
    (one) => !Object.hasOwn(asFields(data), one) && isNestedName(one),
  );
  if (name !== undefined && isDevelopment())
    console.warn(
      `The form's field ${JSON.stringify(name)} is not in what the schema gave. Pass \`nested: true\` to read such names into objects and lists.`,
    );
}

// A browser cannot leave a text box out, so a blank one is how a person asks for the default.
function dropEmptyBoxes(rules: Rules, fields: FieldMap): void {
  for (const name of Object.keys(rules.defaults)) {
    const value = fields.get(name);
    if (typeof value === "string" && value.trim() === "") fields.delete(name);
  }
}

function groupByField(
  issues: readonly SchemaIssue[],
  origins: Origins,
  nesting?: Nesting,
): FieldErrors {
  const errors = new Map<string, Set<string>>();
  for (const { message, path } of issues) {
    const steps = Array.from(path ?? [], (step) =>
      String(typeof step === "object" ? step.key : step),
    );
    const [key = "$form"] = steps[0] === "__proto__" ? [] : steps;
    const field = nesting && key !== "$form" ? nesting.nameOf(steps) : key;
    // The form shows the virtual field, not the ones that it filled.
    for (const name of [field, origins.get(key) ?? field]) {
      errors.set(name, (errors.get(name) ?? new Set<string>()).add(message));
    }
  }
  return Object.fromEntries(Array.from(errors, ([name, messages]) => [name, [...messages]]));
}
