import { asFields, pickFields, type Fields } from "../core/fields.ts";
import { spelled } from "../core/part.ts";
import type { FinderContext, Purpose } from "../finder/finder-types.ts";
import { nameOf } from "../finder/memory.ts";
import { purposeOf } from "../finder/purpose.ts";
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
import { LAST_MARK, queryAndHash, searchOf } from "../routes/percent.ts";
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
  const respelled =
    legacy && parents
      ? withQueryKey(plan, { key: legacy, parents }, query)
      : withoutLastMark(plan, params, query);

  const findMoved = (at: Address | null) => at && shared(binding, "findMoved", at, context);
  const moved =
    (await findMoved(address)) ??
    (respelled &&
      ((await shared(binding, "find", respelled, context)) ?? (await findMoved(respelled))));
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

/** The address that the URL would have without a final `.`, `,` or `)`, if it has one. */
function withoutLastMark(plan: Plan, params: unknown, query: unknown): Address | null {
  const last = plan.ownSegments.findLast((segment) => !segment.isOutside);
  const texts = last && textsOf(plan, last, params);
  if (!last || !texts) return null;
  // The canonical proxy has already escaped the mark in a strict segment.
  const text = (texts.at(-1) ?? "").replace(/~(?=2[EC9]$)/, "%");
  if (!LAST_MARK.test(text)) return null;
  const trimmed = texts.with(-1, text.replace(LAST_MARK, ""));
  return readAddress(plan, { ...asFields(params), [last.name]: rawParam(last, trimmed) }, query);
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
