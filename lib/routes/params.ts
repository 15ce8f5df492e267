import { InvalidKeyError } from "../core/errors.ts";
import { asFields, type Fields } from "../core/fields.ts";
import { sourceFields } from "../core/identity.ts";
import { percentDecoded } from "./percent.ts";
import type { Plan, Segment } from "./plan.ts";
import { keyFrom } from "./segments.ts";

/** A route's dynamic segments as Next has them: a text each, or a list for `[...name]`. */
export type RawParams = Record<string, string | string[]>;

export function writeSegment(plan: Plan, segment: Segment, row: Fields, given?: Fields): string[] {
  if (!segment.isOutside) return segment.write(row);
  const { name } = segment;
  const value = given?.[name] ?? plan.fixed[name] ?? readRelation(segment, row);
  if (typeof value === "string" || typeof value === "bigint" || Number.isFinite(value)) {
    return segment.write({ [name]: String(value) });
  }
  const fix = segment.fromRow
    ? "Pass a row that has what it is read from; check your `include`."
    : `Pass { ${name} }, or set it once with route.with().`;
  throw new InvalidKeyError(plan.identity.name, `[${name}] has no value. ${fix}`, name);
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

export function writeParams(plan: Plan, source: unknown, given?: Fields): RawParams {
  const row = sourceFields(plan.identity, source);
  return Object.fromEntries(
    plan.segments.map((segment) => {
      const texts = writeSegment(plan, segment, row, given);
      return [segment.name, segment.spreads ? texts : texts[0]!];
    }),
  );
}

export function writePath(plan: Plan, source: unknown, given?: Fields): string {
  const row = sourceFields(plan.identity, source);
  let path = "";
  for (const piece of plan.pieces) {
    path += `/${typeof piece === "string" ? piece : writeSegment(plan, piece, row, given).join("/")}`;
  }
  return path;
}

/** The segment's pieces, if they have the right shape and are within the length limit. */
export function textsOf(plan: Plan, segment: Segment, params: unknown): string[] | null {
  const raw = asFields(params)[segment.name];
  const texts: unknown[] = segment.spreads && Array.isArray(raw) ? raw : [raw];
  let length = -1;
  for (const text of texts) {
    if (typeof text !== "string") return null;
    length += text.length + 1;
    if (length > plan.identity.options.maxLength) return null;
  }
  return length > 0 ? (texts as string[]) : null;
}

function readSegments(plan: Plan, params: unknown, outside: boolean): Fields | null {
  const fields: Fields = {};
  for (const segment of plan.segments) {
    if (segment.isOutside !== outside) continue;
    const texts = textsOf(plan, segment, params);
    const read = texts && segment.read(texts);
    if (!read) return null;
    Object.assign(fields, read);
  }
  return fields;
}

export function readKey(plan: Plan, params: unknown): Fields | null {
  return readSegments(plan, params, false);
}

export function readOutside(plan: Plan, params: unknown): Record<string, string> | null {
  return readSegments(plan, params, true) as Record<string, string> | null;
}

/** The key that an old URL names, by the route's `legacy`. */
export function readLegacy(plan: Plan, params: unknown): Fields | null {
  const { legacy } = plan.options;
  if (!legacy) return null;
  const decoded: Fields = {};
  for (const segment of plan.segments) {
    const texts = textsOf(plan, segment, params)?.map((text) => percentDecoded(text) ?? text);
    if (!texts) return null;
    decoded[segment.name] = texts.join("/");
  }
  return keyFrom(plan.urlParts, () => legacy(decoded));
}
