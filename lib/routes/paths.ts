import { InvalidKeyError, invalidPart } from "../core/errors.ts";
import { isPlainObject, own, type Fields } from "../core/fields.ts";
import { sourceFields } from "../core/identity.ts";
import { spelled } from "../core/part.ts";
import { parentOfRow } from "./nest.ts";
import { searchOf } from "./percent.ts";
import type { Plan } from "./plan.ts";
import { withTitle, type Segment } from "./segment.ts";

/** A route's dynamic segments as Next has them: a text each, or a list for `[...name]`. */
export type RawParams = Record<string, string | string[]>;

/** One segment, and how to write it for some row. Throws `InvalidKeyError` if the row lacks something. */
export interface SegmentWriter {
  readonly segment: Segment;
  write(this: void): string[];
}

/** A writer for each segment. A parent's comes from the row's relations, unless it is `given`. */
export function segmentWriters(plan: Plan, row: Fields, given: Fields = {}): SegmentWriter[] {
  const valueOf = (name: string) => own(given, name) ?? own(plan.fixed, name);

  function writersOf(level: Plan, source: Fields, label: string): SegmentWriter[] {
    function write(segment: Segment): string[] {
      const { name, fields } = segment;
      if (segment.isOutside)
        return writeOutside(plan, segment, valueOf(name) ?? readRelation(segment, source));
      if (level === plan) return writeKey(segment, source);

      const value = valueOf(name);
      if (value !== undefined) {
        return isPlainObject(value)
          ? writeKey(segment, value)
          : segment.write({ [fields.join()]: value });
      }
      const missing = fields.find((field) => source[field] === undefined);
      if (missing === undefined) return writeKey(segment, source);
      const problem = `its path needs ${label}.${missing}. Read the row with the route's \`include\`, or pass { ${name} }.`;
      throw new InvalidKeyError(plan.identity.name, problem, name);
    }
    const { parent } = level;
    return [
      ...(parent
        ? writersOf(parent.plan, parentOfRow(parent, source), [label, ...parent.through].join("."))
        : []),
      ...level.ownSegments.map((segment) => ({ segment, write: () => write(segment) })),
    ];
  }
  return writersOf(plan, row, "row");
}

function writeKey(segment: Segment, row: Fields): string[] {
  const texts = segment.write(row);
  return segment.title ? withTitle(segment.title(row, texts.join()), texts) : texts;
}

function writeOutside({ identity }: Plan, segment: Segment, value: unknown): string[] {
  const { name } = segment;
  if (typeof value === "string" || typeof value === "bigint" || Number.isFinite(value)) {
    return segment.write({ [name]: String(value) });
  }
  const fix = segment.fromRow
    ? "Pass a row that has what it is read from; check your `include`."
    : `Pass { ${name} }, or set it once with route.with().`;
  throw new InvalidKeyError(identity.name, `[${name}] has no value. ${fix}`, name);
}

function readRelation({ fromRow }: Segment, row: Fields): unknown {
  try {
    return fromRow?.(row);
  } catch (error) {
    // A relation that was not included reads as a property of undefined.
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Undefined where `write` lacks a field or a segment's value. */
export function ifWritable<T>(write: () => T): T | undefined {
  try {
    return write();
  } catch (error) {
    if (error instanceof InvalidKeyError) return undefined;
    throw error;
  }
}

export function rawParam({ spreads }: Segment, texts: readonly string[]): string | string[] {
  return spreads ? [...texts] : texts.join("");
}

export function writeParams(plan: Plan, source: unknown, given?: Fields): RawParams {
  const params: RawParams = {};
  for (const { segment, write } of segmentWriters(
    plan,
    sourceFields(plan.identity, source),
    given,
  )) {
    params[segment.name] = rawParam(segment, write());
  }
  return params;
}

export function pathOfParams(plan: Plan, params: RawParams): string {
  return [
    "",
    ...plan.pieces.flatMap((piece) =>
      typeof piece === "string" ? piece : (params[piece.name] ?? []),
    ),
  ].join("/");
}

/** The path alone, with no query string. */
export function writePath(plan: Plan, source: unknown, given?: Fields): string {
  return pathOfParams(plan, writeParams(plan, source, given));
}

/** The query with the key's own fields set in it. One that has a fallback may be left out. */
export function withKeyQuery(plan: Plan, source: unknown, query: unknown): URLSearchParams {
  const search = searchOf(query);
  const row = sourceFields(plan.identity, source);
  for (const [field, given] of Object.entries(plan.queryParts)) {
    if (row[field] === undefined && plan.options.searchParams?.[field] !== "required") continue;
    const part = spelled(given);
    const text = part.toText(row[field]);
    if (text === undefined) throw invalidPart(plan.identity.name, field, row[field], part.expected);
    search.set(field, text);
  }
  return search;
}
