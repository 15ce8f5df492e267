import { asFields, pickFields, type Fields } from "../core/fields.ts";
import { spelled } from "../core/part.ts";
import type { Address, FinderContext, Intent } from "../routes/finder-types.ts";
import {
  readAddress,
  readLegacy,
  readLevels,
  readOutside,
  textsOf,
  withQueryKey,
} from "../routes/params.ts";
import { ifWritable, rawParam, writePath } from "../routes/paths.ts";
import { queryAndHash, searchOf } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import { findAt } from "./find.ts";
import { correctedPath, rewrittenSegments, staleSegments } from "./own-url.ts";
import type { Records } from "./records.ts";
import { oncePerRender } from "./rendering.ts";

/** What a request says, as a page or a handler has it. */
export interface Asked {
  readonly params: unknown;
  readonly query?: unknown;
  readonly intent: Intent;
}

export type Outcome =
  | { readonly row: object }
  /** The row's own path, with no query. Only an address that `legacy` reads has moved for good. */
  | { readonly movedTo: string; readonly keyQuery?: Fields; readonly isPermanent?: boolean }
  | null;

export type Resolve = (asked: Asked) => Promise<Outcome>;

/** From a URL to a row: read it, find the row, try the fallbacks, and compare with the row's own URL. */
export function resolver(records: Records, plan: Plan): Resolve {
  const once = oncePerRender<Promise<object | null>>();
  const find = (address: Address, context: FinderContext) =>
    once(nameOf(address, context), () => findAt(records, address, context));

  return async ({ params, query, intent }) => {
    const outside = readOutside(plan, params);
    if (!outside) return null;
    const context = { params: outside, intent };
    const address = readAddress(plan, params, query);
    const isWrite = intent === "write";
    // A write must name its row in full, and is never sent to another.
    if (isWrite && (!address || address.orderBy)) return null;

    const row = address && (await find(address, context));
    if (row) {
      const stale = staleSegments(records, plan, params, address, row);
      const matters = stale.some(({ segment }) => !isWrite || segment.isOutside);
      if (!matters) return { row };
      return isWrite ? null : { movedTo: correctedPath(plan, params, stale) };
    }
    if (isWrite) return null;

    const legacy = address ? null : readLegacy(plan, params);
    const legacyPath = legacy && ifWritable(() => writePath(plan, legacy, outside));
    if (legacyPath) return { movedTo: legacyPath, isPermanent: true };

    const parents = readLevels(
      plan,
      params,
      (segment) => !plan.ownSegments.includes(segment),
    )?.parents;
    const spelledOtherwise =
      legacy && parents
        ? withQueryKey(plan, { key: legacy, parents }, query)
        : withoutLastMark(plan, params, query);
    const moved = await tryFallbacks(records, address, spelledOtherwise, context, find);
    if (!moved) return null;
    const source = records.knowsRows ? asFields(moved) : { ...moved, ...spelledOtherwise?.key };
    const movedTo = correctedPath(plan, params, rewrittenSegments(plan, source, outside));
    const keyQuery = address?.orderBy ? {} : pickFields(source, Object.keys(plan.queryParts));
    // Had it been found under this URL, there would have been no fallback. This rules out a loop.
    const isSame =
      movedTo === correctedPath(plan, params, []) && !hasOtherQuery(plan, address, keyQuery);
    return isSame ? null : { movedTo, keyQuery };
  };
}

async function tryFallbacks(
  { lookups, scoping }: Records,
  address: Address | null,
  spelledOtherwise: Address | null,
  context: FinderContext,
  find: (address: Address, context: FinderContext) => Promise<object | null>,
): Promise<object | null> {
  const findMoved = async (asked: Address | null) => {
    const whole = asked && lookups.findMoved && (await scoping(context))(asked);
    return whole && lookups.findMoved ? lookups.findMoved(whole, context) : null;
  };
  const moved = await findMoved(address);
  if (moved !== null || !spelledOtherwise) return moved || null;
  return (await find(spelledOtherwise, context)) ?? ((await findMoved(spelledOtherwise)) || null);
}

/** Prose puts these after a link, and mail programs take them for a part of it. */
const LAST_MARK = /(?:[.,)]|%2[EC9])$/i;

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

/** A page and its metadata get one URL in two encodings, so a lookup is named by what was read. */
function nameOf(address: Address, context: FinderContext): string {
  return JSON.stringify([address, context], (_, value: unknown) =>
    typeof value === "bigint" ? `${value}` : value,
  );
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
