/** The most rows that one call creates or upserts. */
export const MAX_NEW_ROWS = 10_000;

const PROBLEMS = {
  "not-found": "the row is missing, or the rule for writes hides it",
  stale: "someone else has changed the row",
  taken: "another row has this unique key",
  invalid: "a value is not one that its column can hold",
  "outside-rule": "this change would lead outside the rule",
  "in-use": "other rows still refer to this one",
  "too-long": "a text is longer than its column",
  "out-of-range": "a number is outside its column's range",
  missing: "a required value is missing",
  repeated: "an earlier row of this call has the same key",
  "too-many": "one call takes at most 10,000 rows",
};

/** What exactly a write was refused for. */
export type WriteProblem = keyof typeof PROBLEMS;

interface WriteErrorOptions extends ErrorOptions {
  readonly code?: WriteProblem;
  readonly index?: number | undefined;
}

/** A resource refused a write, and changed nothing. A mutation or a handler turns it into its answer. */
export class WriteError extends Error {
  override readonly name = "WriteError";
  /** `"invalid"` and `"taken"` are about the data, and `"stale"` about the call's `where`. */
  readonly reason: "not-found" | "invalid" | "stale" | "taken";
  /** The same as `reason`, except that it tells the kinds of `"invalid"` apart. */
  readonly code: WriteProblem;
  /** The fields at fault, if any. */
  readonly fields: readonly string[];
  /** In a bulk create or upsert: the position of the row at fault, from 0. */
  readonly index: number | undefined;

  /** `cause` is the data layer's own error, if it was the one to refuse. */
  constructor(
    model: string,
    reason: WriteError["reason"],
    fields: readonly string[] = [],
    { code = reason, index, ...options }: WriteErrorOptions = {},
  ) {
    const named = fields.length ? ` (${fields.join(", ")})` : "";
    const at = index === undefined ? "" : `, at index ${index}`;
    super(`${model}${at}: ${PROBLEMS[code]}${named}. Nothing was written.`, options);
    this.reason = reason;
    this.code = code;
    this.fields = fields;
    this.index = index;
  }
}

/** Runs work that concerns one row of a bulk call, so that a refusal says which. */
export function atIndex<T>(model: string, index: number | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof WriteError ? withIndex(model, error, index) : error;
  }
}

export function withIndex(model: string, error: WriteError, index: number | undefined) {
  const { reason, fields, code, cause } = error;
  return new WriteError(model, reason, fields, {
    code,
    index,
    ...(cause !== undefined && { cause }),
  });
}
