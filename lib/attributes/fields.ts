import type { Fields } from "../core/fields.ts";

/** How deep a value is walked: far beyond any form, and far short of the call stack's limit. */
export const MAX_VALUE_DEPTH = 64;

/** Work in progress is a Map, where `__proto__` and `toString` are names like any other. */
export type FieldMap = Map<string, unknown>;

/** True for object literals and users' class instances; false for lists, dates, files and forms. */
export function isFields(value: unknown): value is Readonly<Fields> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function quote(names: readonly string[]): string {
  return names.map((name) => `"${name}"`).join(", ");
}
