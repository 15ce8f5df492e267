import { InvalidKeyError } from "../core/errors.ts";
import { own, type Fields } from "../core/fields.ts";
import { hint } from "../core/warn.ts";
import type { FinderContext } from "../finder/finder-types.ts";
import { levelsOf, type Plan } from "../routes/plan.ts";
import type { Segment } from "../routes/segment.ts";
import type { Keyed } from "./target.ts";

// A segment that is needed and has no value always throws this error, since a lookup that went on
// without it could reach every tenant. Only a mutation catches it, for a form that left the segment out.

class MissingSegmentError extends InvalidKeyError {
  readonly segment: string;

  constructor({ identity }: Plan, segment: string, fix: string) {
    super(identity.name, `[${segment}] has no value. ${fix}`, segment);
    this.segment = segment;
  }
}

/**
 * The segments outside the key, from those given and the route's `with`. One that has no value throws
 * when it is read, so a call needs only those that the app's `scope`, `where` or handler uses.
 */
export function guardedParams({ pages: { plan } }: Keyed, given: Fields): FinderContext["params"] {
  const params: Record<string, string> = {};
  for (const [name, value] of [...Object.entries(plan?.fixed ?? {}), ...Object.entries(given)]) {
    if (["string", "number", "bigint"].includes(typeof value)) params[name] = String(value);
  }
  if (!plan) return params;
  for (const name of missingOutside(plan, params)) {
    const get = () => {
      throw new MissingSegmentError(plan, name, `Pass { params: { ${name} } }.`);
    };
    // Enumerable, so that a copy of the params can't lose the guard.
    Object.defineProperty(params, name, { get, enumerable: true });
  }
  return params;
}

/** Reads every segment now, so that a missing one throws before any lookup starts. */
export function withEverySegment(context: FinderContext): FinderContext {
  return { ...context, params: { ...context.params } };
}

/** The names of the segments outside the key that these params lack. */
export function missingOutside(plan: Plan | undefined, params: Fields): string[] {
  return (plan?.segments ?? [])
    .filter(({ name, isOutside }) => isOutside && !Object.hasOwn(params, name))
    .map(({ name }) => name);
}

/** Whether the error is for one of the segments that a form did not send, which is the request's fault. */
export function isUnsentSegment(error: unknown, unsent: readonly string[] = []): boolean {
  if (!(error instanceof MissingSegmentError && unsent.includes(error.segment))) return false;
  hint(
    `${error.identity}: this action's form needs [${error.segment}]: use <KeyInput of={route}> or <SegmentsInput>.`,
  );
  return true;
}

/** A record's page has all the segments of its route. */
export function checkPageParams(plan: Plan, params: Fields): void {
  const missing = plan.segments.find(({ name }) => own(params, name) === undefined);
  if (missing) throw misnamed(plan, missing, "load", params);
}

/** A list's page may stand above its rows' parents, and then lacks their params. It may not lose one by mistake. */
export function checkListParams(plan: Plan, params: Fields): void {
  const isGiven = ({ name }: Segment) => own(params, name) !== undefined;
  const rowsOwn = plan.ownSegments.findLast(({ isOutside }) => !isOutside);
  const absentParent = plan.segments.find(
    (one) => !one.isOutside && one !== rowsOwn && !isGiven(one),
  );
  const hasStray = Object.keys(params).some(
    (name) => !plan.segments.some((one) => one.name === name),
  );
  const missing =
    plan.segments.find((one) => Object.hasOwn(params, one.name) && !isGiven(one)) ??
    (hasStray ? absentParent : undefined) ??
    levelsOf(plan)
      .filter((level) => keySegmentsOf(level).some(isGiven))
      .flatMap(segmentsThatCompleteKey)
      .find((one) => !isGiven(one));
  if (!missing) return;
  const above = plan.segments.slice(0, plan.segments.indexOf(missing)).filter(isGiven);
  const kept = above.length ? `{ ${above.map(({ name }) => name).join(", ")} }` : "{}";
  const orAll = ` For the rows of every [${missing.name}], pass { params: ${kept}, searchParams }.`;
  throw misnamed(plan, missing, "list", params, orAll);
}

const keySegmentsOf = ({ ownSegments }: Plan) => ownSegments.filter((one) => !one.isOutside);

/** A slug that is unique only within its parent names a row of every tenant without that parent's segments. */
function segmentsThatCompleteKey({ identity, parent }: Plan): Segment[] {
  const suppliesKey = identity.fields.some((field) => own(parent?.fields ?? {}, field));
  return parent && suppliesKey ? keySegmentsOf(parent.plan) : [];
}

function misnamed(plan: Plan, { name }: Segment, call: string, params: Fields, more = "") {
  const given = Object.keys(params).filter((one) => params[one] !== undefined);
  const got = given.map((one) => `[${one}]`).join(", ") || "no params";
  const fix = `${call}() got ${got}. Name the page's folders as ${plan.pattern} does.${more}`;
  return new MissingSegmentError(plan, name, fix);
}
