const PROBLEMS = {
  "not-found": "the row is missing, or the rule for writes hides it",
  invalid: "this change would lead outside the rule",
  stale: "the row no longer matches the write's `where`",
};

/** A resource refused a write, and changed nothing. A mutation or a handler turns it into its answer. */
export class WriteError extends Error {
  override readonly name = "WriteError";
  /** `"invalid"` is about the data, and `"stale"` about the call's `where`. */
  readonly reason: "not-found" | "invalid" | "stale";
  /** The fields at fault, if any. */
  readonly fields: readonly string[];

  constructor(model: string, reason: WriteError["reason"], fields: readonly string[] = []) {
    const named = fields.length ? ` (${fields.join(", ")})` : "";
    super(`${model}: ${PROBLEMS[reason]}${named}. Nothing was written.`);
    this.reason = reason;
    this.fields = fields;
  }
}
