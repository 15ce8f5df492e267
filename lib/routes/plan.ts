import { describe } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { pickParts } from "../core/identity.ts";
import type { Parts } from "../core/part.ts";
import { factsOf } from "../model/facts.ts";
import { assignFields } from "./assign-fields.ts";
import { parsePattern, patternError, type Piece } from "./pattern.ts";
import type { PlanOptions } from "./plan-options.ts";
import { planSegment, type Segment } from "./segment.ts";

/** A route, worked out once: which segment holds what. */
export interface Plan {
  readonly pattern: string;
  readonly identity: AnyIdentity;
  readonly options: PlanOptions;
  /** The whole path, from the outermost parent's first folder. */
  readonly pieces: readonly (string | Segment)[];
  readonly segments: readonly Segment[];
  /** The segments that are not a parent's. */
  readonly ownSegments: readonly Segment[];
  /** The parts of the key that those hold. */
  readonly urlParts: Parts;
  /** The parts of the key that stand in the query string. */
  readonly queryParts: Parts;
  readonly parent: Parent | undefined;
  /** Outside segments that `with` has set. */
  readonly fixed: Fields;
}

/** How a nested route's record leads to its parent. */
export interface Parent {
  readonly plan: Plan;
  /** The properties that lead from a row to its parent's: `["env", "project"]`. */
  readonly through: readonly string[];
  /** The row's fields that hold the parent's, and the names that they have there. */
  readonly fields: Readonly<Record<string, string>>;
}

export function planRoute(
  suffix: string,
  identity: AnyIdentity,
  options: PlanOptions,
  parent?: Parent,
): Plan {
  const start = parent?.plan ?? { pattern: "", pieces: [], fixed: {} };
  const pattern = start.pattern + suffix;
  const added = parsePattern(pattern).slice(start.pieces.length);
  const queryParts = queryPartsOf(pattern, identity, options);
  const supplied = Object.keys(parent?.fields ?? {}).filter((field) =>
    identity.fields.includes(field),
  );
  // A generated identity's model has more columns, and the login may supply any of them.
  const fromLogin = (options.scope ?? []).filter(
    (field) => identity.fields.includes(field) || !factsOf(identity),
  );
  const elsewhere = [...fromLogin, ...Object.keys(queryParts)];
  const held = assignFields(pattern, added, identity, options, elsewhere, supplied);
  const inUrl = [...held.values()].flat();
  const urlParts = pickParts(
    identity.name,
    identity.parts,
    identity.fields.filter((field) => inUrl.includes(field)),
  );
  const bare = {
    ...start,
    pattern,
    identity,
    options,
    urlParts,
    queryParts,
    parent,
    ownSegments: [],
  };
  return withPieces(bare, added, held);
}

/** The same record further down. The new segments are outside its key. */
export function planChild(plan: Plan, suffix: string): Plan {
  const pattern = plan.pattern + suffix;
  return withPieces(
    { ...plan, pattern },
    parsePattern(pattern).slice(plan.pieces.length),
    new Map(),
  );
}

/** The route and its parents, nearest first. */
export function levelsOf(plan: Plan): Plan[] {
  return plan.parent ? [plan, ...levelsOf(plan.parent.plan)] : [plan];
}

function withPieces(
  plan: Omit<Plan, "segments">,
  added: readonly Piece[],
  held: ReadonlyMap<string, readonly string[]>,
): Plan {
  const fieldsOf = (piece: Piece) =>
    typeof piece === "string" ? [] : (held.get(piece.name) ?? []);
  const last = added.findLast((piece) => fieldsOf(piece).length > 0);
  const planned = added.map((piece, at) => {
    if (typeof piece === "string") return piece;
    const place = {
      ...piece,
      fields: fieldsOf(piece),
      isFirstInPath: plan.pieces.length + at === 0,
      isLastOfKey: piece === last,
    };
    return planSegment(plan.pattern, plan.identity, plan.options, place);
  });
  const pieces = [...plan.pieces, ...planned];
  const dynamic = (some: typeof pieces) => some.filter((piece) => typeof piece !== "string");
  return {
    ...plan,
    pieces,
    segments: dynamic(pieces),
    ownSegments: [...plan.ownSegments, ...dynamic(planned)],
  };
}

function queryPartsOf(
  pattern: string,
  { name, parts }: AnyIdentity,
  { searchParams = {} }: PlanOptions,
): Parts {
  const queryParts = pickParts(name, parts, Object.keys(searchParams));
  for (const [field, absent] of Object.entries(searchParams)) {
    if (queryParts[field]?.isNullable)
      throw patternError(pattern, `"${field}" can be null, which a query string can't say.`);
    if (!["asc", "desc", "required"].includes(absent)) {
      throw patternError(
        pattern,
        `searchParams.${field} is ${describe(absent)}. Pass "asc", "desc" or "required".`,
      );
    }
  }
  return queryParts;
}
