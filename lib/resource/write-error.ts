const PROBLEMS = {
  "not-found": "the row is missing, or the rule for writes hides it",
  stale: "someone else has changed the row",
  taken: "another row has this unique key",
  invalid: "a value is not one that its column can hold",
  "outside-rule": "this change would lead outside the rule",
  "in-use": "other rows still refer to this one",
  "too-long": "a text is longer than its column",
  "out-of-range": "a number is outside its column's range",
};

/** What exactly a write was refused for. */
export type WriteProblem = keyof typeof PROBLEMS;

/** A resource refused a write, and changed nothing. A mutation or a handler turns it into its answer. */
export class WriteError extends Error {
  override readonly name = "WriteError";
  /** `"invalid"` and `"taken"` are about the data, and `"stale"` about the call's `where`. */
  readonly reason: "not-found" | "invalid" | "stale" | "taken";
  /** The same as `reason`, except that it tells the kinds of `"invalid"` apart. */
  readonly code: WriteProblem;
  /** The fields at fault, if any. */
  readonly fields: readonly string[];

  /** `cause` is the data layer's own error, if it was the one to refuse. */
  constructor(
    model: string,
    reason: WriteError["reason"],
    fields: readonly string[] = [],
    { code = reason, ...options }: ErrorOptions & { readonly code?: WriteProblem } = {},
  ) {
    const named = fields.length ? ` (${fields.join(", ")})` : "";
    super(`${model}: ${PROBLEMS[code]}${named}. Nothing was written.`, options);
    this.reason = reason;
    this.code = code;
    this.fields = fields;
  }
}
