/** What a data layer's error means. */
export type StoreFailure =
  /** Another row has a unique key. The fields are empty if there is no telling which. */
  | { readonly kind: "taken"; readonly fields: readonly string[] }
  /** A row that others refer to would go, or a foreign key would name no row. */
  | { readonly kind: "in-use" }
  /** A deadlock, or a failure to serialise. The same write may succeed if it is tried again. */
  | { readonly kind: "conflict" }
  /** A column refused a value. `column` is its name in the database, if that is known. */
  | {
      readonly kind: "bad-value";
      readonly code: "too-long" | "out-of-range" | "invalid";
      readonly column: unknown;
    }
  /** The client refused a value's type, or missed a required one, and sent nothing. */
  | { readonly kind: "malformed"; readonly field?: string }
  /** A filter holds text that its column's character set can't, and that no row therefore has. */
  | { readonly kind: "foreign-text" };

/** The data layer's error, as the `cause`, with the position of the row that it is about. */
export class RowFailure extends Error {
  readonly at: number;

  constructor(at: number, cause: unknown) {
    super(`The row at ${at} was refused.`, { cause });
    this.at = at;
  }
}
