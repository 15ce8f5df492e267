import type { RawParams } from "./paths.ts";
import type { Piece } from "./pattern.ts";
import { percentDecoded } from "./percent.ts";
import type { Plan } from "./plan.ts";

/** A path that is at or under a route. */
export interface Match {
  readonly plan: Plan;
  /** As they stand in the path, and so still percent-encoded. */
  readonly params: RawParams;
  /** What follows the route's own part, such as `/edit` or a trailing slash. */
  readonly rest: string;
}

export function matchPath(plan: Plan, pathname: string): Match | null {
  const match = matchPieces(plan.pieces, pathname);
  return match && { ...match, plan };
}

export function matchPieces(
  pieces: readonly Piece[],
  pathname: string,
): Omit<Match, "plan"> | null {
  const [start, ...folders] = pathname.split("/");
  if (start !== "") return null;
  const params: RawParams = {};
  let used = pieces.length;
  for (const [at, piece] of pieces.entries()) {
    const folder = folders[at];
    if (!folder || (typeof piece === "string" && piece !== percentDecoded(folder))) return null;
    if (typeof piece === "string") continue;
    if (piece.spreads) used = folders.at(-1) === "" ? folders.length - 1 : folders.length;
    params[piece.name] = piece.spreads ? folders.slice(at, used) : folder;
  }
  return { params, rest: ["", ...folders.slice(used)].join("/") };
}

/** The route that Next would pick for the path, and then those that it is under. */
export function matchesOf(plans: readonly Plan[], pathname: string): Match[] {
  const rank = ({ plan }: Match) =>
    plan.pieces.map((piece) => (typeof piece === "string" ? 2 : piece.spreads ? 0 : 1)).join("");
  const matches = plans
    .flatMap((plan) => matchPath(plan, pathname) ?? [])
    .sort((a, b) => Number(rank(a) < rank(b)) - Number(rank(a) > rank(b)));
  const picked = matches[0]?.plan.pieces ?? [];
  return matches.filter(({ plan }) =>
    plan.pieces.every((piece, at) => typeof piece === typeof picked[at]),
  );
}

/** Whether the browser's path shows this route. A rewrite may hide its start, such as `/[locale]`. */
export function isShowing(plan: Plan, pathname: string): boolean {
  const { pieces } = plan;
  const starts = [0, ...pieces.flatMap((piece, at) => (typeof piece === "string" ? [] : at + 1))];
  const lastFolder = pieces.findLastIndex((piece) => typeof piece === "string");
  const latest = lastFolder < 0 ? pieces.length - 1 : lastFolder;
  return starts.some((start) => start <= latest && matchPieces(pieces.slice(start), pathname));
}
