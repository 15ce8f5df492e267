/** Values that the rules cannot be applied to, such as an update that lacks a derived field's source. */
export class AttributeError extends Error {
  override readonly name = "AttributeError";
  /** The fields that are missing, or whose values were refused. */
  readonly fields: readonly string[];

  constructor(message: string, fields: readonly string[]) {
    super(message);
    this.fields = fields;
  }
}
