/** The kinds of value that a key can hold. */
export type PartKind =
  | "string"
  | "enum"
  | "int"
  | "bigint"
  | "boolean"
  | "uuid"
  | "date"
  | "month"
  | "datetime"
  | "time"
  | "decimal"
  | "float"
  | "bytes"
  | "objectId";

/** One value in a key. `Value` is its form in a key; `Input` is all that is accepted for it. */
export interface Part<Value = unknown, Input = Value> {
  /** The name of the function that made it, such as `"int"`. */
  readonly kind: PartKind;
  /** Whether null is one of its values. */
  readonly isNullable: boolean;
  /** The same part, which may also be null. */
  nullable(): Part<Value | null, Input | null>;
  /** Carries the types. It is absent at run time. */
  readonly "~types"?: { readonly value: Value; readonly input: Input };
}

export type Parts = Readonly<Record<string, Part>>;

/** How one kind of value turns into plain text and back. Nulls and escapes are the codec's job. */
export interface Spelling<Value = unknown> {
  readonly kind: PartKind;
  /** Completes "Pass …" in an error. */
  readonly expected: string;
  /** An enum's members, in the order declared. */
  readonly values?: readonly string[];
  /** The least and the greatest value of an integer, where it has them. */
  readonly ends?: readonly unknown[];
  /** Whether its text is free, and so may hold the delimiter. */
  readonly isText?: boolean;
  /** Whether its text is only ever letters, digits and its `hyphens`, and so is never escaped. */
  readonly isPlain?: boolean;
  /** How many hyphens its text always has, as a date has two. */
  readonly hyphens?: number;
  /** The plain text of a value, or undefined if it is not of this kind. */
  toText(input: unknown): string | undefined;
  /** The value of exactly what `toText` gives, else undefined. */
  fromText(text: string): Value | undefined;
}

export type SpelledPart = Part & Spelling;

export function definePart<Value, Input = Value>(
  spelling: Spelling<Value>,
  isNullable = false,
): Part<Value, Input> {
  return { ...spelling, isNullable, nullable: () => definePart(spelling, true) };
}

/** Spellings are kept out of the public type, so that they are free to change. */
export function spelled(part: Part): SpelledPart {
  return part as SpelledPart;
}

/** Null for the null of a nullable part, and undefined for a value that the part does not take. */
export function plainText(part: SpelledPart, input: unknown): string | null | undefined {
  return input === null && part.isNullable ? null : part.toText(input);
}

export function accepts(part: SpelledPart, input: unknown): boolean {
  return plainText(part, input) !== undefined;
}

/** The one form of `input` that stands in a key, or undefined if the part does not take it. */
export function canonicalValue(part: SpelledPart, input: unknown): unknown {
  const text = plainText(part, input);
  return text == null ? text : part.fromText(text);
}
