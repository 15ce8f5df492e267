import { asFields, pickFields, type Fields } from "../core/fields.ts";
import { spelled } from "../core/part.ts";
import type { FinderContext, Purpose } from "../finder/finder-types.ts";
import { nameOf } from "../finder/memory.ts";
import { purposeOf } from "../finder/purpose.ts";
import { respell } from "../routes/canonical-path.ts";
import { withFewerMarks } from "../routes/marks.ts";
import {
  readAddress,
  readLegacy,
  readLevels,
  readOutside,
  textsOf,
  withQueryKey,
  type Address,
} from "../routes/params.ts";
import { ifWritable, rawParam, writePath } from "../routes/paths.ts";
import { queryAndHash, searchOf } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import type { Segment } from "../routes/segment.ts";
import type { Binding } from "./binding.ts";
import { correctedPath, rewrittenSegments, staleSegments } from "./own-url.ts";

/** What a request says, as a page or a handler has it. */
export interface RowRequest {
  readonly params: unknown;
  readonly query?: unknown;
  readonly intent: Purpose;
  /** Gives a row that has moved, and not its path. */
  readonly inPlace?: boolean;
}

export type Outcome =
  | { readonly row: object; readonly context: FinderContext }
  /** The row's own path, with no query. Only an address that `legacy` reads has moved for good. */
  | { readonly movedTo: string; readonly keyQuery?: Fields; readonly isPermanent?: boolean }
  | null;

/** From a URL to a row: read it, find the row, compare the row's own URL, and else try the fallbacks. */
export async function resolve(binding: Binding, plan: Plan, asked: RowRequest): Promise<Outcome> {
  const { params, query, intent } = asked;
  const outside = readOutside(plan, params);
  const address = readAddress(plan, params, query);
  const isWrite = intent !== "read";
  // A write must name its row in full, and is never sent to another.
  if (!outside || (isWrite && (!address || address.orderBy))) return null;

  const context = await binding.contextFor(outside, intent);
  const row = address && (await shared(binding, "find", address, context));
  if (!row) return isWrite ? null : fallBack(binding, plan, asked, address, context);

  const stale = staleSegments(plan, params, binding.door.fieldsOf(row, address.key));
  if (!stale.some(({ segment }) => !isWrite || segment.isOutside)) return { row, context };
  if (isWrite) return null;
  return asked.inPlace ? { row, context } : { movedTo: correctedPath(plan, params, stale) };
}

/** A page and its metadata get one URL in two encodings, so a lookup is named by what was read. */
function shared(
  binding: Binding,
  lookup: "find" | "findMoved",
  address: Address,
  context: FinderContext,
) {
  const name = nameOf(lookup, address, context.params, purposeOf(context));
  return binding.once(name, context, () => binding.door[lookup](address, context));
}

/** Where a URL that names no row now leads: by the route's `legacy`, a former key, or another spelling. */
async function fallBack(
  binding: Binding,
  plan: Plan,
  { params, query, inPlace }: RowRequest,
  address: Address | null,
  context: FinderContext,
): Promise<Outcome> {
  const legacy = address ? null : readLegacy(plan, params);
  const legacyPath = legacy && ifWritable(() => writePath(plan, legacy, context.params));
  if (legacyPath && !inPlace) return { movedTo: legacyPath, isPermanent: true };

  const isParents = (segment: Segment) => !plan.ownSegments.includes(segment);
  const parents = readLevels(plan, params, isParents)?.parents;
  const readings =
    legacy && parents
      ? [withQueryKey(plan, { key: legacy, parents }, query)]
      : readingsOfMarks(plan, params, query).slice(address ? 1 : 0);

  // False says that a reading names a live row, which may be hidden. No later one is tried then.
  let moved = address && (await shared(binding, "findMoved", address, context));
  let respelled: Address | undefined;
  for (const reading of readings) {
    if (moved != null || !reading) break;
    respelled = reading;
    moved =
      (await shared(binding, "find", reading, context)) ??
      (await shared(binding, "findMoved", reading, context));
  }
  if (!moved) return null;
  if (inPlace) return { row: moved, context };

  const source = binding.door.fieldsOf(moved, respelled?.key ?? {});
  const movedTo = correctedPath(plan, params, rewrittenSegments(plan, source, context.params));
  const keyQuery = address?.orderBy ? {} : pickFields(source, Object.keys(plan.queryParts));
  // Had it been found under this URL, there would have been no fallback. This rules out a loop.
  const isSame =
    movedTo === correctedPath(plan, params, []) && !hasOtherQuery(plan, address, keyQuery);
  return isSame ? null : { movedTo, keyQuery };
}

/** If the URL ends in marks: its address with them all, and then with fewer. An escaped one is part of the key. */
function readingsOfMarks(plan: Plan, params: unknown, query: unknown): Address[] {
  const last = plan.ownSegments.findLast((segment) => !segment.isOutside);
  const texts = last && textsOf(plan, last, params);
  const text = texts?.at(-1) ?? "";
  const shorter = withFewerMarks(text);
  if (!last || !texts || !shorter.length) return [];
  return [text, ...shorter].flatMap((one) => {
    const written = respell(last, texts.with(-1, one));
    const changed = written && { ...asFields(params), [last.name]: rawParam(last, written) };
    return (changed && readAddress(plan, changed, query)) ?? [];
  });
}

function hasOtherQuery({ queryParts }: Plan, address: Address | null, keyQuery: Fields): boolean {
  return Object.entries(queryParts).some(([field, part]) => {
    const [before, after] = [address?.key[field], keyQuery[field]].map((value) =>
      spelled(part).toText(value),
    );
    return after !== undefined && before !== after;
  });
}

/** The query to redirect with: the one that was sent, with the key's own fields brought up to date. */
export function movedQuery(plan: Plan, query: unknown, keyQuery: Fields = {}): string {
  const search = searchOf(query);
  for (const [field, part] of Object.entries(plan.queryParts)) {
    const text = spelled(part).toText(keyQuery[field]);
    if (text !== undefined) search.set(field, text);
  }
  return queryAndHash(search);
}
