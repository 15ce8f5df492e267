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
  readonly kind: PartKind;
  readonly isNullable: boolean;
  /** The same part, which may also be null. */
  nullable(): Part<Value | null, Input | null>;
  /** Carries the types. It is absent at run time. */
  readonly "~types"?: { readonly value: Value; readonly input: Input };
}

export type Parts = Readonly<Record<string, Part>>;

/** How one kind of value is spelled. Null is the codec's business. */
export interface Spelling<Value = unknown> {
  readonly kind: PartKind;
  /** Completes "Pass …" in an error. */
  readonly expected: string;
  /** An enum's members, in the order declared. */
  readonly values?: readonly string[];
  /** The least and the greatest value of an integer, where it has them. */
  readonly ends?: readonly unknown[];
  /** Whether its text may hold the delimiter. */
  readonly isText?: boolean;
  /** If its text has hyphens, the length up to and with the last: 8 for `2024-01-`. */
  readonly stem?: number;
  /** The escaped text of a value, or undefined if it is not of this kind. */
  write(input: unknown, delimiter: number): string | undefined;
  /** The value of exactly what `write` writes, else undefined. */
  read(text: string, delimiter: number): Value | undefined;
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

export function writePart(part: SpelledPart, input: unknown, delimiter: number) {
  return input === null && part.isNullable ? "~null" : part.write(input, delimiter);
}

export function readPart(part: SpelledPart, text: string, delimiter: number): unknown {
  return part.isNullable && text === "~null" ? null : part.read(text, delimiter);
}

/** The one form of `input` that stands in a key, or undefined if the part does not take it. */
export function canonicalValue(part: SpelledPart, input: unknown): unknown {
  const text = writePart(part, input, 0);
  return text && readPart(part, text, 0);
}
