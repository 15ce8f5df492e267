/** The values of one record, by field name. */
export type Fields = Readonly<Record<string, unknown>>;

/** Work in progress is a Map, where `__proto__` and `toString` are names like any other. */
export type FieldMap = Map<string, unknown>;

/** True for object literals and users' class instances; false for lists, dates, files and forms. */
export function isFields(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function quote(names: readonly string[]): string {
  return names.map((name) => `"${name}"`).join(", ");
}
