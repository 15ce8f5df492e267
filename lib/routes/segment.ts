import { RESERVED } from "../core/codec.ts";
import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { pickParts } from "../core/identity.ts";
import { string } from "../core/kinds/text.ts";
import type { Parts } from "../core/part.ts";
import { fitSlug, slugOf } from "../core/slug.ts";
import { patternError, type Dynamic } from "./pattern.ts";
import type { PlanOptions } from "./plan-options.ts";
import { MAX_PRERENDERED_LENGTH } from "./prerender-limit.ts";
import { textFromRow } from "./row-text.ts";
import { ownSpelling, type OwnSpelling } from "./spellings/own.ts";
import { readableSpelling } from "./spellings/readable.ts";
import { inOnePiece, inPieces, type SegmentSpelling } from "./spellings/spelling.ts";
import { strictSpelling } from "./spellings/strict.ts";

/** One dynamic segment of a route. */
export interface Segment extends SegmentSpelling {
  readonly name: string;
  readonly spreads: boolean;
  /** The key fields that it holds. An outside segment holds none, but one text under its own name. */
  readonly fields: readonly string[];
  readonly isOutside: boolean;
  readonly isReadable: boolean;
  /** For an outside segment that is read from the row. */
  readonly fromRow: ((row: Fields) => unknown) | undefined;
  /** For one that the app spells itself. */
  readonly own: OwnSpelling | undefined;
  /** The slug that stands before the key, percent-encoded and cut so that both can be prerendered. */
  readonly title: ((row: Fields, key: string) => string) | undefined;
}

/** Where a segment stands, and what it holds there. */
export interface SegmentPlace extends Dynamic {
  readonly fields: readonly string[];
  readonly isFirstInPath: boolean;
  readonly isLastOfKey: boolean;
}

const TITLE_END = "--";

export function planSegment(
  pattern: string,
  identity: AnyIdentity,
  options: PlanOptions,
  place: SegmentPlace,
): Segment {
  const { name, spreads, fields } = place;
  const option = options.segments?.[name];
  const isOutside = fields.length === 0;
  const parts = isOutside ? { [name]: string() } : pickParts(identity.name, identity.parts, fields);
  const fromRow = typeof option === "function" ? option : undefined;
  let own: OwnSpelling | undefined = option && "format" in option ? option : undefined;
  const refuse = (problem: string) => patternError(pattern, problem);

  if (isOutside && own) throw refuse(`say which \`fields\` [${name}] holds.`);
  if (!fromRow && isOutside && (name === "query" || name === "hash")) {
    throw refuse(`[${name}] has the name of an option of path(). Rename it.`);
  }
  if (options.verbatim?.includes(name)) {
    if (!isOutside) throw refuse(`[${name}] holds the key, so it isn't verbatim.`);
    own = { parse: (text) => ({ [name]: text }), format: (values) => String(values[name]) };
  }
  if (
    spreads &&
    !own &&
    Object.values(parts)
      .map((part) => part.kind)
      .join() !== "string"
  ) {
    throw refuse(`[...${name}] must hold exactly one string part.`);
  }
  const title = place.isLastOfKey ? titleWriterOf(identity, options) : undefined;
  if (title && (spreads || own)) throw refuse(`a title needs a plain [name] for its last segment.`);

  const spelling = own
    ? ownSpelling(identity, parts, own, spreads)
    : builtInSpelling(identity, parts, options, place);
  const isReadable = !own && options.readable === true;
  return { ...spelling, name, spreads, fields, isOutside, isReadable, fromRow, own, title };
}

function builtInSpelling(
  identity: AnyIdentity,
  parts: Parts,
  options: PlanOptions,
  place: SegmentPlace,
) {
  const listed = [...identity.options.reserved, ...(options.reserved ?? [])];
  const spelling = (isFirstInPath: boolean) =>
    options.readable
      ? readableSpelling(identity, parts, isFirstInPath ? ["index", "_next", ...listed] : listed)
      : strictSpelling(identity, parts, [...RESERVED, ...listed]);
  const first = spelling(place.isFirstInPath);
  if (!place.spreads) return inOnePiece(first);
  return inPieces(place.fields[0] ?? place.name, first, spelling(false), options.readable);
}

function titleWriterOf({ name }: AnyIdentity, { title, slugify = slugOf }: PlanOptions) {
  if (!title) return undefined;
  const read = typeof title === "string" ? (row: Fields) => row[title] : title;
  return (row: Fields, key: string) => {
    const letters = Array.from(fitSlug(slugify(textFromRow(name, read, row))));
    const spelled = () => encodeURIComponent(fitSlug(letters.join(""))) + TITLE_END;
    // A letter may take twelve characters. A key that leaves no room can't be prerendered anyway.
    const room = MAX_PRERENDERED_LENGTH - key.length;
    if (room >= 14) while (spelled().length > room) letters.pop();
    return spelled();
  };
}

/** A segment's title with its `--`, which may be absent, and the texts that hold the key. */
export function splitTitle(
  segment: Segment,
  texts: readonly string[],
): [string, readonly string[]] {
  const [text = ""] = texts;
  const at = segment.title ? text.indexOf(TITLE_END) : -1;
  if (at < 0) return ["", texts];
  return [text.slice(0, at + TITLE_END.length), [text.slice(at + TITLE_END.length)]];
}

export function withTitle(title: string, [first = "", ...others]: readonly string[]): string[] {
  return [title + first, ...others];
}
