/** An update from which a derived or virtual field cannot be computed. */
export class AttributeError extends Error {
  override readonly name = "AttributeError";
  /** The fields that are missing, or that hold an operation instead of a value. */
  readonly fields: readonly string[];

  constructor(message: string, fields: readonly string[]) {
    super(message);
    this.fields = fields;
  }
}
