import type { FieldErrors } from "../../attributes/parse.ts";
import { readInput } from "../../attributes/read-input.ts";
import { dropSecrets } from "../../attributes/secrets.ts";
import { sendable } from "../../attributes/sendable.ts";
import { typedAndUnticked } from "../../attributes/unticked.ts";
import { explanationOf } from "../../core/failure.ts";
import { mapValues } from "../../core/fields.ts";
import { WriteError } from "../../finder/write-error.ts";
import type { Located } from "../authorize.ts";
import type { InputSettings } from "./input.ts";
import type { FailureCode, FailureReason, GivenErrors } from "./mutation-types.ts";

const MESSAGES: Readonly<Record<FailureCode, string>> = {
  "not-found": "This no longer exists, or you can't reach it.",
  forbidden: "You are not allowed to do this.",
  "too-many": "Too many are selected. Select fewer.",
  taken: "This is already taken.",
  invalid: "This is not valid.",
  stale: "Someone else has changed this.",
  "outside-rule": "This does not exist, or you can't choose it.",
  "in-use": "This is still in use.",
  "too-long": "This is too long.",
  "out-of-range": "This is out of range.",
  missing: "This is required.",
  repeated: "This is there twice.",
  unreadable: "This can't be read.",
  "too-large": "This is too large.",
};

/** Why a mutation did nothing. With no `errors`, the whole form gets the message or the code's own. */
export interface Problem {
  readonly reason: FailureReason;
  /** Default: the reason. */
  readonly code?: FailureCode;
  readonly message?: string;
  readonly errors?: FieldErrors | undefined;
}

/** A problem's messages by field, each with its code. A form and an API give the same. */
export function messagesOf(problem: Problem) {
  const {
    code = problem.reason,
    message = MESSAGES[code],
    errors = { $form: [message] },
  } = problem;
  return { errors, codes: mapValues(errors, (messages) => messages?.map(() => code)) };
}

/** The answer that a page can show, with what was typed. */
export async function failure(
  { input: schema, lists = [], secret = [] }: InputSettings,
  input: unknown,
  problem: Problem,
) {
  const values = sendable(await typedAndUnticked(input, lists, schema));
  dropSecrets(values, secret);
  return { ok: false, reason: problem.reason, ...messagesOf(problem), values } as const;
}

/** Thrown by `context.fail`, so that it also ends a transaction. */
class Invalid extends Error {
  readonly errors: GivenErrors;

  constructor(errors: GivenErrors) {
    super("context.fail() was called. Let this error reach the mutation.");
    this.errors = errors;
  }
}

export function failing(errors: GivenErrors): never {
  throw new Invalid(errors);
}

/** Picks the fields that get the message, from those at fault. */
export type Blamed = (fields: readonly string[]) => readonly string[];

/** Undefined unless the error is one that a page can show. */
export async function meaningOf(
  error: unknown,
  blamed: Blamed,
  located: Located,
  rows: unknown[],
): Promise<Problem | undefined> {
  if (error instanceof Invalid)
    return { reason: "invalid", errors: mapValues(error.errors, (some) => [some ?? []].flat()) };
  if (error instanceof WriteError) return problemOf(error, blamed);
  const explained = explanationOf(error);
  if (explained && explained.reason !== "not-found") {
    const { reason, fields } = explained;
    return { reason, errors: marking(blamed(fields), MESSAGES[reason]) };
  }
  // A miss of any other row is the app's mistake, and may come after a write that stands.
  const isOwn = explained?.model !== undefined && explained.model === located.model;
  const isGone = isOwn || (explained && (await hasVanished(located, rows)));
  return isGone ? { reason: "not-found" } : undefined;
}

function problemOf({ reason, code, fields }: WriteError, blamed: Blamed): Problem {
  if (code === "too-many") return { reason: code };
  if (reason === "stale") return { reason: "invalid", code };
  return { reason, code, errors: marking(blamed(fields), MESSAGES[code]) };
}

function marking(fields: readonly string[], message: string) {
  return fields.length ? Object.fromEntries(fields.map((field) => [field, [message]])) : undefined;
}

/** Those of the fields that the input has, as it was sent or as it was parsed. */
export function amongInputs(fields: readonly string[], inputs: readonly unknown[]): string[] {
  const known = inputs.flatMap((input) => [...readInput(input, []).keys()]);
  return fields.filter((field) => known.includes(field));
}

/** Whether one of these rows has been deleted since it was located. */
async function hasVanished({ names, rows, findReadable }: Located, given: unknown[]) {
  const wanted = new Set(given);
  return !(await findReadable(names.filter((_, at) => wanted.has(rows[at])))).every(Boolean);
}
