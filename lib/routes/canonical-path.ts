import { readLoosely } from "./forgiving.ts";
import { readKey, readLegacy, textsOf, type RawParams } from "./params.ts";
import { percentDecoded } from "./percent.ts";
import type { Plan, Segment } from "./plan.ts";
import type { AnyRoute } from "./route-types.ts";
import { planOf } from "./route.ts";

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
  const pathname = path.split(/[?#]/, 1)[0]!;
  const folders = pathname.split("/").slice(1);
  const plans = matchingPlans(routes, pathname);
  // A route that can't read the path yields to its parents, which may still correct their part.
  for (const plan of plans.filter((other) => isPrefix(other, plans[0]!))) {
    const corrected = correct(plan, folders);
    if (corrected) return corrected === pathname ? null : corrected + path.slice(pathname.length);
  }
  return null;
}

/** The routes that the path is at or under, the one that Next would pick first. */
export function matchingPlans(routes: readonly AnyRoute[], pathname: string): Plan[] {
  const [start, ...folders] = pathname.split("/");
  if (start !== "") return [];
  const rank = (plan: Plan) =>
    plan.pieces.map((piece) => (typeof piece === "string" ? 2 : piece.spreads ? 0 : 1)).join("");
  return routes
    .map(planOf)
    .filter(({ pieces }) =>
      pieces.every((piece, at) => {
        const folder = folders[at];
        return folder && (typeof piece !== "string" || piece === percentDecoded(folder));
      }),
    )
    .sort((a, b) => Number(rank(a) < rank(b)) - Number(rank(a) > rank(b)));
}

function isPrefix(plan: Plan, of: Plan): boolean {
  return plan.pieces.every((piece, at) => typeof piece === typeof of.pieces[at]);
}

function correct(plan: Plan, folders: readonly string[]): string | null {
  const end = folders.at(-1) === "" ? folders.length - 1 : folders.length;
  const params: RawParams = {};
  let used = plan.pieces.length;
  for (const [at, piece] of plan.pieces.entries()) {
    if (typeof piece === "string") continue;
    params[piece.name] = piece.spreads ? folders.slice(at, end) : folders[at]!;
    if (piece.spreads) used = end;
  }

  const legacyKey = readKey(plan, params) ? null : readLegacy(plan, params);
  const corrected: RawParams = {};
  for (const segment of plan.segments) {
    const texts = textsOf(plan, segment, params);
    const written =
      legacyKey && !segment.isOutside ? segment.write(legacyKey) : texts && respell(segment, texts);
    if (!written) return null;
    corrected[segment.name] = segment.spreads ? written : written[0]!;
  }
  // Redirecting only to what reads strictly rules out a loop.
  if (!readKey(plan, corrected)) return null;

  const pieces = plan.pieces.flatMap((piece, at) =>
    typeof piece === "string" ? folders[at]! : corrected[piece.name]!,
  );
  // A browser reads `/\host` as `//host`, and drops tabs and line breaks first.
  const path = ["", ...pieces, ...folders.slice(used)].join("/");
  return /^\/[\\\t\n\r]/.test(path) ? null : path;
}

function respell(segment: Segment, texts: string[]): string[] | null {
  const { layout } = segment;
  if (segment.read(texts)) return texts;
  if (!layout) return null;
  const readings: unknown[][] = [];
  for (const text of texts) {
    const reading = readLoosely(layout, text);
    if (!reading || (texts.length > 1 && reading[0] === null)) return null;
    readings.push(reading);
  }
  const values = texts.length > 1 ? [readings.flat().join("/")] : readings[0]!;
  return segment.write(
    Object.fromEntries(Object.keys(layout.parts).map((field, at) => [field, values[at]])),
  );
}
