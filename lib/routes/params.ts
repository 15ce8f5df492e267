import { present } from "../core/errors.ts";
import { asFields, mapValues, own, type Fields } from "../core/fields.ts";
import { spelled } from "../core/part.ts";
import { decodedSegment, searchOf } from "./percent.ts";
import { levelsOf, type Plan } from "./plan.ts";
import { splitTitle, type Segment } from "./segment.ts";
import { keyFrom } from "./spellings/own.ts";

// Reading a page's params. They come from the request, so anything wrong gives null.

/** What a URL or a form says of a row. */
export interface Address {
  /** The key, less the fields that a parent supplies and those in `orderBy`. */
  readonly key: Fields;
  /** Each parent's key, nearest first. It is empty when `key` is whole, as from a form. */
  readonly parents: readonly Fields[];
  /** Key fields that the query string left out. The first row in this order is meant. */
  readonly orderBy?: Readonly<Record<string, "asc" | "desc">>;
}

/** The segment's pieces, if they have the right shape and are within the length limit. */
export function textsOf(plan: Plan, segment: Segment, params: unknown): string[] | null {
  const raw = own(asFields(params), segment.name);
  const texts: unknown[] = segment.spreads && Array.isArray(raw) ? raw : [raw];
  if (!texts.every((text) => typeof text === "string")) return null;
  const length = texts.reduce((sum, text) => sum + text.length + 1, -1);
  return length > 0 && length <= plan.identity.options.maxLength ? texts : null;
}

function readSegment(segment: Segment, texts: readonly string[]): Fields | null {
  return segment.read(splitTitle(segment, texts)[1]);
}

function readSegments(plan: Plan, segments: readonly Segment[], params: unknown): Fields | null {
  const fields: Fields = {};
  for (const segment of segments) {
    const texts = textsOf(plan, segment, params);
    const read = texts && readSegment(segment, texts);
    if (!read) return null;
    Object.assign(fields, read);
  }
  return fields;
}

/** The keys of the route and its parents, nearest first, from those segments that are `wanted`. */
export function readLevels(
  plan: Plan,
  params: unknown,
  wanted = (_segment: Segment) => true,
): Address | null {
  const keys = levelsOf(plan).map((level) =>
    readSegments(
      level,
      level.ownSegments.filter((segment) => !segment.isOutside && wanted(segment)),
      params,
    ),
  );
  if (!keys.every((key) => key !== null)) return null;
  const [key = {}, ...parents] = keys;
  return { key, parents };
}

/** All that the params and the query string say of a row. */
export function readAddress(plan: Plan, params: unknown, query?: unknown): Address | null {
  const address = readLevels(plan, params);
  return address && withQueryKey(plan, address, query);
}

export function withQueryKey(plan: Plan, address: Address, query: unknown): Address | null {
  const { searchParams } = plan.options;
  if (!searchParams) return address;
  const search = searchOf(query);
  const key = { ...address.key };
  const orderBy: Record<string, "asc" | "desc"> = {};
  for (const [field, absent] of Object.entries(searchParams)) {
    const [text, another] = search.getAll(field);
    if (text === undefined && absent !== "required") {
      orderBy[field] = absent;
      continue;
    }
    if (
      text === undefined ||
      another !== undefined ||
      text.length > plan.identity.options.maxLength
    )
      return null;
    key[field] = spelled(present(plan.queryParts[field])).fromText(text);
    if (key[field] === undefined) return null;
  }
  return { ...address, key, ...(Object.keys(orderBy).length > 0 && { orderBy }) };
}

/** The segments outside the key. None may hold a NUL, which a database would refuse with an error. */
export function readOutside(
  plan: Plan,
  params: unknown,
  wanted = (_segment: Segment) => true,
): Record<string, string> | null {
  const fields = readSegments(
    plan,
    plan.segments.filter((segment) => segment.isOutside && wanted(segment)),
    params,
  );
  const texts = fields && mapValues(fields, String);
  return texts && !Object.values(texts).some((text) => text.includes("\0")) ? texts : null;
}

/** The key that an old URL names, by the route's `legacy`. */
export function readLegacy(plan: Plan, params: unknown): Fields | null {
  const { legacy } = plan.options;
  if (!legacy) return null;
  const decoded: Fields = {};
  for (const segment of plan.segments) {
    const texts = textsOf(plan, segment, params);
    if (!texts) return null;
    decoded[segment.name] = texts.map(decodedSegment).join("/");
  }
  return keyFrom(plan.urlParts, () => legacy(decoded));
}
