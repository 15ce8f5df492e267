/**
 * Cleans one string. `attributes` calls it for a string and for each string of a list, and never
 * for null or another type. It should leave its own result unchanged, as a value may be cleaned
 * once in the form and again on the write.
 *
 * ```ts
 * import type { Normalizer } from "to-param/attributes";
 *
 * const dropHash: Normalizer = (text) => text.replace(/^#+/, "");
 * ```
 */
export type Normalizer = (value: string) => unknown;

type ListItem<Result> = Result extends readonly (infer Item)[]
  ? Item
  : Exclude<Result, null | undefined>;

/** What `Value` becomes under a normaliser that turns a string into `Result`. */
export type Cleaned<Value, Result> = Value extends string
  ? Result
  : Value extends readonly (infer Item)[]
    ? (Item extends string ? ListItem<Result> : Item)[]
    : Value;

/** A built-in normaliser. Called on its own, it also takes lists, and returns other types as they are. */
export interface TextNormalizer<Result = string> {
  <Value>(value: Value): Cleaned<Value, Result>;
  // Last, because inference reads the last overload.
  (value: string): Result;
}

export function runNormalizer(value: unknown, normalizer: Normalizer): unknown {
  if (typeof value === "string") return normalizer(value);
  if (!Array.isArray(value)) return value;
  // A list column holds neither nulls nor lists, so the first are dropped and the second spread.
  return value.flatMap((item: unknown) =>
    typeof item === "string" ? (normalizer(item) ?? []) : [item],
  );
}

export function textNormalizer<Result>(clean: (text: string) => Result): TextNormalizer<Result> {
  return ((value: unknown) => runNormalizer(value, clean)) as TextNormalizer<Result>;
}
