import { revalidatePath, revalidateTag } from "next/cache";
import { InvalidKeyError } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import { writeParams, writePath } from "../routes/params.ts";
import type { Plan } from "../routes/plan.ts";
import { MAX_PRERENDERED_LENGTH } from "../routes/prerender-limit.ts";
import type { Finder } from "./finder.ts";

/** Next ignores a longer path. */
const MAX_PATH_LENGTH = 1024;
/** Next compares each path with all before it, so many cost more than refreshing the route. */
const MAX_PATHS = 100;

export function revalidate({ identity, plan }: Finder, records: readonly Fields[]): void {
  // Expiring at once lets the user read their own write. Unlike `updateTag`, it works in handlers.
  for (const tag of new Set(records.map((record) => identity.cacheTag(record)))) {
    revalidateTag(tag, { expire: 0 });
  }
  if (!plan) return;
  const paths = records.length > MAX_PATHS ? [null] : records.map((one) => exactPath(plan, one));
  if (paths.every((path) => path !== null)) new Set(paths).forEach((path) => revalidatePath(path));
  else revalidatePath(plan.pattern, "layout");
}

/** Null if only the pattern can reach the page: its path is too long, or differs by locale. */
function exactPath(plan: Plan, record: Fields): string | null {
  try {
    const path = writePath(plan, record);
    // Next spells a path with percent escapes in several ways.
    return path.length > MAX_PATH_LENGTH || path.includes("%") ? null : path;
  } catch (error) {
    // The key was checked above, so what is missing is a segment outside it.
    if (error instanceof InvalidKeyError) return null;
    throw error;
  }
}

export function staticParams(plan: Plan, rows: readonly Fields[], given?: Fields) {
  return rows.map((row) => {
    const checked = (text: string) => {
      // Next encodes static params itself.
      if (text.length <= MAX_PRERENDERED_LENGTH) return decodeURIComponent(text);
      throw new RangeError(
        `${plan.identity.name}: ${writePath(plan, row, given)} has a segment of ${text.length} characters, and ${MAX_PRERENDERED_LENGTH} can be prerendered. Leave this record out, and it renders on demand.`,
      );
    };
    return Object.fromEntries(
      Object.entries(writeParams(plan, row, given)).map(([name, value]) => [
        name,
        Array.isArray(value) ? value.map(checked) : checked(value),
      ]),
    );
  });
}
