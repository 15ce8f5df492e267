import { unstable_rethrow } from "next/navigation";
import { parse, type FieldErrors } from "../../attributes/parse.ts";
import { readInput } from "../../attributes/read-input.ts";
import { mergeRules } from "../../attributes/rule-set.ts";
import { sendable } from "../../attributes/sendable.ts";
import { explanationOf } from "../../core/failure.ts";
import { asFields, mapValues } from "../../core/fields.ts";
import type { StandardSchema } from "../../core/standard-schema.ts";
import type { Cleaner, FailureReason, GivenErrors } from "./mutation-types.ts";

// What every mutation does once it has its rows: check the input, run the handler, shape the answer.

export interface RunOptions {
  readonly input?: StandardSchema<unknown, unknown>;
  readonly attributes?: Cleaner;
  readonly update?: boolean;
  readonly lists?: readonly string[];
  readonly secret?: readonly string[];
  readonly reply?: (result: unknown) => unknown;
}

export interface Work {
  handle(data: unknown, fail: (errors: GivenErrors) => never): unknown;
  /** Called once something may have changed. */
  refresh(): void;
  /** Whether the rows that were found have been deleted since. */
  hasVanished(): Promise<boolean>;
}

const MESSAGES = {
  "not-found": "This no longer exists, or you can't reach it.",
  forbidden: "You are not allowed to do this.",
  "too-many": "Too many are selected. Select fewer.",
  taken: "This is already taken.",
  invalid: "This is not valid.",
} satisfies Record<FailureReason, string>;

/** Thrown by `context.fail`, so that it also ends a transaction. */
class Invalid extends Error {
  readonly errors: GivenErrors;

  constructor(errors: GivenErrors) {
    super("context.fail() was called. Let this error reach the mutation.");
    this.errors = errors;
  }
}

export function failure(
  options: RunOptions,
  input: unknown,
  reason: FailureReason,
  errors: FieldErrors = { $form: [MESSAGES[reason]] },
) {
  const values = readInput(input, options.lists ?? []);
  for (const field of options.secret ?? []) values.delete(field);
  return { ok: false, reason, errors, values: sendable(values) } as const;
}

export async function runMutation(options: RunOptions, input: unknown, work: Work) {
  const parsed = await parseInput(options, input);
  if (!parsed.ok) return failure(options, input, "invalid", parsed.errors);
  let result: unknown;
  try {
    result = await work.handle(parsed.data, (errors) => {
      throw new Invalid(errors);
    });
  } catch (error) {
    if (isFromNext(error)) work.refresh();
    const fields = [...readInput(input, []).keys(), ...Object.keys(asFields(parsed.data))];
    const { reason, errors } = await meaningOf(error, fields, work);
    return failure(options, input, reason, errors);
  }
  work.refresh();
  return { ok: true, data: await options.reply?.(result) } as const;
}

async function parseInput(
  { input: schema, attributes, update, lists }: RunOptions,
  input: unknown,
) {
  // With no schema, nothing that the browser sent reaches the handler as data.
  if (!schema) return { ok: true, data: undefined } as const;
  const options = { update, lists };
  return attributes
    ? attributes.parse(asFields(input), schema, options)
    : parse(mergeRules({}, {}), input, schema, options);
}

/** Throws the error again unless it is one that a page can show. */
async function meaningOf(
  error: unknown,
  inputFields: readonly string[],
  work: Work,
): Promise<{ reason: FailureReason; errors?: FieldErrors }> {
  if (error instanceof Invalid)
    return {
      reason: "invalid",
      errors: mapValues(error.errors, (messages) => [messages ?? []].flat()),
    };
  const explained = explanationOf(error);
  if (explained?.reason === "taken") {
    const marked = explained.fields.filter((field) => inputFields.includes(field));
    const errors = marked.length
      ? Object.fromEntries(marked.map((field) => [field, [MESSAGES.taken]]))
      : undefined;
    return { reason: "taken", ...(errors && { errors }) };
  }
  if (explained?.reason === "not-found" || (explained && (await work.hasVanished())))
    return { reason: "not-found" };
  throw error;
}

/** `redirect` and its like are thrown, after a write that has succeeded. */
function isFromNext(error: unknown): boolean {
  try {
    unstable_rethrow(error);
    return false;
  } catch {
    return true;
  }
}
