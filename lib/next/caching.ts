import { revalidatePath, revalidateTag } from "#next/cache";
import { unstable_rethrow } from "#next/navigation";
import { InvalidKeyError } from "../core/errors.ts";
import { pickFields, type Fields } from "../core/fields.ts";
import { sourceFields } from "../core/identity.ts";
import type { Pages } from "../resource/target.ts";
import { ifWritable, writePath } from "../routes/paths.ts";
import type { Plan } from "../routes/plan.ts";
import { readNotingMiss } from "../routes/row-text.ts";
import type { Segment } from "../routes/segment.ts";

/** Next ignores a longer path. */
const MAX_PATH_LENGTH = 1024;
/** Next compares each path with all before it, so many cost more than refreshing the route. */
const MAX_PATHS = 100;
/** It does the same with tags. Past so many, one call expires all that the app has cached. */
const MAX_TAGS = 2000;

export function revalidate({ identity, plan }: Pages, records: readonly Fields[]): void {
  const tags = new Set(records.map((record) => identity.cacheTag(record)));
  if (tags.size > MAX_TAGS) return revalidatePath("/", "layout");
  // Expiring at once lets the user read their own write. Unlike `updateTag`, it works in handlers.
  for (const tag of tags) revalidateTag(tag, { expire: 0 });
  if (!plan) return;
  const paths = records.length > MAX_PATHS ? [null] : records.map((one) => exactPath(plan, one));
  if (paths.every((path) => path !== null))
    new Set(paths.flatMap(spellingsOf)).forEach((path) => revalidatePath(path));
  else revalidateRoute({ identity, plan });
}

/** After a write. The pages below a record move with it, and only the pattern can reach those. */
export function revalidateWritten(pages: Pages, rows: readonly Fields[], after?: Fields): void {
  const { identity, plan } = pages;
  const keyed = (after ? [...rows, after] : rows).filter((row) =>
    ifWritable(() => identity.toParam(row)),
  );
  const paths = new Set(keyed.map((row) => plan && ifWritable(() => writePath(plan, row))));
  whereAllowed(() => {
    revalidate(pages, keyed);
    const hasStayed = after && keyed.length > 1 && paths.size === 1;
    if (!hasStayed) revalidateRoute(pages);
  });
}

/** Next refuses to refresh in a render, and where there is no request, as in a worker or a test. */
export function whereAllowed(refresh: () => void): void {
  try {
    refresh();
  } catch (error) {
    unstable_rethrow(error);
    // Next's refusals have no class of their own. A row that lacks its key is the app's mistake.
    if (error instanceof InvalidKeyError) throw error;
  }
}

/** Next 15 has no `refresh()`. Expiring any tag in an action has the same effect, and nothing has this one. */
export function refreshCurrentPage(): void {
  revalidateTag("to-param:current-page", { expire: 0 });
}

/** Refreshes every page of the route, and every page below those. */
export function revalidateRoute({ plan }: Pages): void {
  if (plan) revalidatePath(plan.pattern, "layout");
}

/** Next 15 caches a page under its trailing slash, and Next 16 without. */
function spellingsOf(path: string): string[] {
  return process.env.__NEXT_TRAILING_SLASH ? [path, `${path}/`] : [path];
}

/** Null if only the pattern can reach the page: its path is too long, or depends on more than the key. */
function exactPath(plan: Plan, record: Fields): string | null {
  const key = pickFields(sourceFields(plan.identity, record), plan.identity.fields);
  // The page may be cached under a title that the record no longer has.
  const readsTitle = ({ title, own, isOutside }: Segment) =>
    title !== undefined ||
    (own && !isOutside && readNotingMiss((row) => own.format(row), key).missed !== undefined);
  const path = plan.segments.some(readsTitle)
    ? undefined
    : ifWritable(() => writePath(plan, record));
  // Next spells a path with percent escapes in several ways.
  return path === undefined || path.length >= MAX_PATH_LENGTH || /[%@:]/.test(path) ? null : path;
}
