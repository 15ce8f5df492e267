import { matchesOf, matchPieces, type Match } from "../routes/match.ts";
import { parsePattern, type Piece } from "../routes/pattern.ts";
import { decodedSegment } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import { isFilePath, isOwnPath } from "./proxy-responses.ts";

/** Which records a path may name. Without a list of the `others`, a file and a static folder are told by their looks. */
export function pathReader(plans: readonly Plan[], others: readonly string[] | undefined) {
  const patterns = others?.map(parsePattern);

  return {
    mayBeFile: patterns ? isOwnPath : isFilePath,

    /** The record's route, and then those of the records above it. */
    matches(pathname: string): Match[] {
      const all = matchesOf(plans, pathname);
      if (!patterns) return all.filter((match) => !namesFolder(match));
      const other = patterns.find((pieces) =>
        ["", "/"].includes(matchPieces(pieces, pathname)?.rest ?? "none"),
      );
      return all.filter(({ plan }) => !other || isAbove(plan, other));
    },
  };
}

/** `/products/new` is a page of its own, under the record above it. */
function namesFolder({ plan, params }: Match): boolean {
  return plan.segments.some(({ name, reserved }) =>
    reserved?.includes(decodedSegment([params[name]].flat()[0] ?? "")),
  );
}

function isAbove(plan: Plan, pieces: readonly Piece[]): boolean {
  return plan.pieces.every((piece, at) => typeof piece === typeof pieces[at]);
}

/** Whether a rewrite may hide the route's first segment, as is done for a default locale. */
export function mayHideStart({ pieces: [first] }: Plan): boolean {
  return typeof first === "object" && first.isOutside && !first.fromRow;
}
