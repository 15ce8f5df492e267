import type { Fields } from "../core/fields.ts";
import { textsOf } from "../routes/params.ts";
import {
  ifWritable,
  pathOfParams,
  rawParam,
  segmentWriters,
  type RawParams,
} from "../routes/paths.ts";
import { decodedSegment, encodeSegment } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import { splitTitle, type Segment } from "../routes/segment.ts";

// Comparing the URL that was asked for with the one that its row has.

interface WrittenSegment {
  readonly segment: Segment;
  readonly texts: readonly string[];
}

/** Each segment that the row can be written into. One that it lacks the fields for is left out. */
export function rewrittenSegments(plan: Plan, row: Fields, outside: Fields): WrittenSegment[] {
  const given = Object.entries(outside).filter(([name]) =>
    plan.segments.some((one) => one.name === name && !one.fromRow),
  );
  return segmentWriters({ ...plan, fixed: {} }, row, Object.fromEntries(given)).flatMap(
    ({ segment, write }) => {
      const texts = ifWritable(write);
      return texts ? { segment, texts } : [];
    },
  );
}

/** The segments that the row spells otherwise: an old title, another parent, or the key in other letters. */
export function staleSegments(plan: Plan, params: unknown, row: Fields): WrittenSegment[] {
  return rewrittenSegments(plan, row, {}).filter(
    ({ segment, texts }) => !isSameSegment(segment, textsOf(plan, segment, params) ?? [], texts),
  );
}

function isSameSegment(
  segment: Segment,
  asked: readonly string[],
  own: readonly string[],
): boolean {
  // Next decodes a segment for some of its callers, and not for others.
  const isSameText = (text: string, written: string) =>
    [text, decodedSegment(text)].includes(decodeURIComponent(written));
  if (isSameText(asked.join("/"), own.join("/"))) return true;
  if (segment.own) return false;
  // A readable segment has a second spelling, which is found with no redirect.
  const [[askedTitle, askedKey], [ownTitle, ownKey]] = [
    splitTitle(segment, asked),
    splitTitle(segment, own),
  ];
  const fields = segment.read(askedKey);
  return (
    isSameText(askedTitle, ownTitle) &&
    fields !== null &&
    segment.write(fields).join() === ownKey.join()
  );
}

/** The path that was asked for, with these segments replaced. */
export function correctedPath(
  plan: Plan,
  params: unknown,
  replaced: readonly WrittenSegment[],
): string {
  const corrected: RawParams = {};
  for (const segment of plan.segments) {
    const texts =
      replaced.find((one) => one.segment === segment)?.texts ??
      reencoded(textsOf(plan, segment, params) ?? []);
    corrected[segment.name] = rawParam(segment, texts);
  }
  return pathOfParams(plan, corrected);
}

function reencoded(texts: readonly string[]): string[] {
  return texts.map((text) => encodeSegment(decodedSegment(text)));
}
