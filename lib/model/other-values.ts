import { own } from "../core/fields.ts";
import { enumOf, string } from "../core/kinds/text.ts";
import { definePart, spelled, type Part } from "../core/part.ts";
import type { ColumnDescription } from "./schema-description.ts";

// Prisma 8 gives some columns as other values than Prisma 7 does. These parts take those, and spell
// them as Prisma 7's are spelled, so that an app keeps its URLs when it moves.

/** A date or a time as Prisma 8 gives it in ISO text. Any string fits: the mark only tells such a column from others. */
export type TimeText = string & { readonly "~time"?: true };

/** A value of one of Temporal's classes, such as `"Instant"`. */
export interface TemporalLike<Class extends string = string> {
  /** Names its class. */
  readonly [Symbol.toStringTag]: `Temporal.${Class}`;
}

const TIME =
  /^(?:(\d{4}-\d\d-\d\d)(?:$|[T ]))?(?:(\d\d:\d\d:\d\d)(\.\d{1,3})?\d*(Z|[+-]\d\d:\d\d)?)?$/;

/**
 * A time's ISO text, or a `Temporal` value, as Prisma 7 would give it: cut to the millisecond, in
 * UTC if it has no zone, and on 1970-01-01 if it has no day. Anything else is given back.
 */
export function asDate(input: unknown): unknown {
  const text = isTemporal(input) ? String(input) : input;
  const match = typeof text === "string" && text && TIME.exec(text);
  if (!match) return input;
  const [, day = "1970-01-01", clock = "00:00:00", fraction = "", zone = "Z"] = match;
  // A Date would take the 30th of February for a day in March.
  const isRealDay = new Date(day).getUTCDate() === Number(day.slice(8));
  return isRealDay ? new Date(`${day}T${clock}${fraction}${zone}`) : input;
}

/** Called by generated code. The same part of a date or a time, which also takes what `asDate` does. */
export function takingTimes(part: Part): Part {
  const spelling = spelled(part);
  return definePart(
    { ...spelling, toText: (input) => spelling.toText(asDate(input)) },
    part.isNullable,
  );
}

/** Called by generated code. An enum's part that holds a member's value in the database, and spells its name. */
export function labelledEnum(labels: Readonly<Record<string, string>>): Part {
  const names = new Map(Object.entries(labels).map(([name, label]) => [label, name]));
  return definePart({
    ...spelled(enumOf([...names.keys()])),
    toText: (input) => (typeof input === "string" ? names.get(input) : undefined),
    fromText: (text) => own(labels, text),
  });
}

/** Called by generated code. The part of a `char(n)`, which spells the padding that Prisma 8 leaves out. */
export function paddedText(length: number): Part {
  const spelling = spelled(string());
  return definePart({
    ...spelling,
    toText: (input) => spelling.toText(withPadding(input, length)),
  });
}

function withPadding(input: unknown, length: number): unknown {
  if (typeof input !== "string") return input;
  return input + " ".repeat(Math.max(length - Array.from(input).length, 0));
}

/** What Prisma 7 would give for a value that Prisma 8 has read from this column. */
export function asReadOn7(
  { kind, readAs, labels = {}, length = 1 }: ColumnDescription,
  value: unknown,
): unknown {
  if (!readAs || typeof value !== "string") return value;
  if (readAs === "trimmed") return withPadding(value, length);
  if (readAs === "label")
    return Object.keys(labels).find((name) => labels[name] === value) ?? value;
  return kind === "decimal" ? { toFixed: () => value, isFinite: () => true } : asDate(value);
}

export function isTemporal(input: unknown): boolean {
  return Object.prototype.toString.call(input).startsWith("[object Temporal.");
}
