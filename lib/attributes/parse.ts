import type { FormValues } from "../core/form-fields.ts";
import type { SchemaIssue, StandardSchema } from "../core/standard-schema.ts";
import { applyCreate, applyUpdate, type Origins } from "./apply.ts";
import { AttributeError } from "./attribute-error.ts";
import { groupByField, type FieldErrors } from "./field-errors.ts";
import { isFields, type FieldMap } from "./fields.ts";
import { fitToSchema, type Attempt } from "./fit.ts";
import { isNestedName, type Nesting } from "./nested.ts";
import { isForm, readInput } from "./read-input.ts";
import type { Rules } from "./rule-set.ts";
import { sendable } from "./sendable.ts";
import { withoutUnsent, type Validated } from "./unsent.ts";
import { typedAndUnticked } from "./unticked.ts";
import { notWatched, watchReads } from "./watch-reads.ts";

export type { FieldErrors };

/** How `parse` reads its input. */
export interface ParseOptions<Update extends boolean | undefined = boolean | undefined> {
  /** The form edits a record. A field that was not sent is left out, whatever default it has. */
  readonly update?: Update;
  /** Fields that are lists even when the form sends one value, or none. */
  readonly lists?: readonly string[] | undefined;
  /** Closes the gaps in lists such as `items[0]` and `items[2]`, for rows that can be removed. */
  readonly compact?: boolean | undefined;
}

/** The outcome of `parse`. A failure can be returned from a server action as it is. */
export type ParseResult<Data, Values = FormValues> =
  | { ok: true; data: Data }
  | { ok: false; errors: FieldErrors; values: Values };

export async function parse(
  rules: Rules,
  input: unknown,
  schema: StandardSchema<unknown, unknown>,
  { update = false, lists = [], compact = false }: ParseOptions = {},
): Promise<ParseResult<unknown, Record<string, unknown>>> {
  const typed = readInput(input, lists);
  const fail = async (errors: FieldErrors) =>
    ({
      ok: false,
      errors,
      values: sendable(await typedAndUnticked(input, lists, schema)),
    }) as const;

  // An action's argument is whatever the browser sent, so this is no programming error.
  if (!isForm(input) && !isFields(input)) return fail({ $form: ["Expected a form or an object."] });

  const { nesting, origins, issues, validated } = await fitToSchema(
    typed,
    { schema, lists, compact, literals: new Set(Object.keys(rules.virtual)) },
    (read) => validate(read, { rules, schema, update, isWatched: update || hasNestedName(typed) }),
  );
  const unread = [...nesting.issues, ...nesting.oversized];
  if (unread.length) return fail(groupByField(unread));

  const sources = { isForm: isForm(input), origins, placeOf: nesting.placeOf };
  if (!validated) return fail(groupByField(issues ?? [], sources));
  const data = update ? await withoutUnsent({ ...validated, ...sources }) : validated.data;
  return { ok: true, data };
}

const hasNestedName = (fields: FieldMap) => [...fields.keys()].some(isNestedName);

interface Validating {
  readonly rules: Rules;
  readonly schema: StandardSchema;
  readonly update: boolean;
  /** Whether it matters which missing fields the schema looks for. */
  readonly isWatched: boolean;
}

interface ValidatedAttempt extends Attempt {
  readonly origins: Origins;
  readonly validated?: Omit<Validated, "isForm">;
}

/** Applies the rules, and then the schema, to one reading of the names. */
async function validate(nesting: Nesting, validating: Validating): Promise<ValidatedAttempt> {
  const { schema, isWatched } = validating;
  const origins: Origins = new Map();
  if (nesting.issues.length) return { nesting, origins };

  const fields = new Map(nesting.fields);
  const refusals = applyRules(fields, origins, validating);
  if (refusals) return { nesting, origins, issues: refusals };

  const sent = Object.fromEntries(fields);
  const { input, wasMissed, unwatched } = isWatched ? watchReads(sent) : notWatched(sent);
  const result = await schema["~standard"].validate(input);
  const outcome = { nesting, origins, lookedFor: (name: string) => wasMissed(sent, name) };
  if (result.issues) return { ...outcome, issues: result.issues };
  return { ...outcome, validated: { schema, sent, data: unwatched(result.value), wasMissed } };
}

/** Changes the fields in place. Gives the issues if a rule refuses them. */
function applyRules(
  fields: FieldMap,
  origins: Origins,
  { rules, update }: Validating,
): SchemaIssue[] | undefined {
  // Otherwise a request could choose a derived value by leaving out its sources.
  for (const name of Object.keys(rules.derived)) fields.delete(name);
  if (!update) dropEmptyBoxes(rules, fields);
  try {
    (update ? applyUpdate : applyCreate)(rules, fields, origins);
    return undefined;
  } catch (error) {
    if (!(error instanceof AttributeError)) throw error;
    return error.fields.map((name) => ({ message: error.message, path: [name] }));
  }
}

// A browser cannot leave a text box out, so a blank one is how a person asks for the default.
function dropEmptyBoxes(rules: Rules, fields: FieldMap): void {
  for (const name of Object.keys(rules.defaults)) {
    const value = fields.get(name);
    if (typeof value === "string" && value.trim() === "") fields.delete(name);
  }
}
