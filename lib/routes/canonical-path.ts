import { withoutMarks } from "./marks.ts";
import { matchesOf, type Match } from "./match.ts";
import { readLegacy, readLevels, textsOf } from "./params.ts";
import { ifWritable, pathOfParams, rawParam, type RawParams } from "./paths.ts";
import { decodedSegment, hasPercentEscape } from "./percent.ts";
import type { Plan } from "./plan.ts";
import type { AnyRoute } from "./route-types.ts";
import { planOf } from "./route.ts";
import { splitTitle, withTitle, type Segment } from "./segment.ts";

/**
 * Where to redirect a path that names a record in another spelling. Null if the path is
 * canonical already, is under none of the routes, or has no single sensible reading.
 *
 * @example
 * ```ts
 * const storeRoute = route("/stores/[id]", identity("Store", { id: part.int() }));
 *
 * canonicalPath([storeRoute], "/stores/007/edit?tab=a"); // "/stores/7/edit?tab=a"
 * canonicalPath([storeRoute], "/stores/7"); // null
 * ```
 */
export function canonicalPath(routes: readonly AnyRoute[], path: string): string | null {
  return canonicalPathOf(routes.map(planOf), path);
}

export function canonicalPathOf(plans: readonly Plan[], path: string): string | null {
  const pathname = path.replace(/[?#].*/s, "");
  // A route that can't read the path yields to its parents, which may still correct their part.
  for (const match of matchesOf(plans, pathname)) {
    const corrected = correct(match, pathname.split("/").slice(1));
    if (corrected) return corrected === pathname ? null : corrected + path.slice(pathname.length);
  }
  return null;
}

/** For a proxy. Only a lookup can tell whether final marks are part of the key, so they stay as they are. */
export function respelledBeforeMarks(plans: readonly Plan[], pathname: string): string | null {
  const bare = withoutMarks(pathname.replace(/\/$/, ""));
  const marks = pathname.slice(bare.length);
  if (marks === "" || marks === "/") return canonicalPathOf(plans, pathname);
  const path = canonicalPathOf(plans, bare);
  return path && path + marks;
}

function correct({ plan, params, rest }: Match, folders: readonly string[]): string | null {
  const legacyKey = readLevels(plan, params) ? null : readLegacy(plan, params);
  const corrected: RawParams = {};
  for (const segment of plan.segments) {
    const texts = textsOf(plan, segment, params);
    const isLegacy = legacyKey && !segment.isOutside && plan.ownSegments.includes(segment);
    // A spelling that needs more of the row than its key is left to the page.
    const written = isLegacy
      ? ifWritable(() => segment.write(legacyKey))
      : texts && respell(segment, texts);
    if (!written) return null;
    corrected[segment.name] = rawParam(segment, written);
  }
  // Redirecting only to what reads strictly rules out a loop.
  if (!readLevels(plan, corrected)) return null;

  // The folders stay as they were typed, encoded or not.
  const pieces = plan.pieces.map((piece, at) =>
    typeof piece === "string" ? (folders[at] ?? piece) : piece,
  );
  const path = pathOfParams({ ...plan, pieces }, corrected) + rest;
  // A browser reads `/\host` as `//host`, and drops tabs and line breaks first.
  return /^\/[\\\t\n\r]/.test(path) ? null : path;
}

export function respell(segment: Segment, asked: readonly string[]): readonly string[] | null {
  const [title, texts] = splitTitle(segment, asked);
  const fields = segment.read(texts);
  // `a%2541` reaches some layers as `a%41`, which they would take for the key `aA`.
  const isMisread =
    segment.isReadable && texts.some((text) => hasPercentEscape(decodedSegment(text)));
  if (fields && !isMisread) return asked;
  const meant = fields ?? segment.readLoosely?.(texts);
  return meant ? withTitle(title, segment.write(meant)) : null;
}
