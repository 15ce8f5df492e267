import type { Fields } from "../core/fields.ts";
import { writeParams, writePath } from "../routes/paths.ts";
import type { Plan } from "../routes/plan.ts";
import { MAX_PRERENDERED_LENGTH } from "../routes/prerender-limit.ts";

/** Two such pages would be one file on macOS and Windows. */
function warnOfSameFiles(plan: Plan, rows: readonly Fields[], given?: Fields): void {
  const paths = new Map<string, string>();
  for (const path of rows.map((row) => writePath(plan, row, given))) {
    const other = paths.get(path.toLowerCase()) ?? path;
    paths.set(path.toLowerCase(), other);
    if (other === path) continue;
    console.warn(
      `${plan.identity.name}: ${other} and ${path} differ only in case, so some file systems keep one page for both. Leave one out of the static params, and it renders on demand.`,
    );
  }
}

export function staticParams(plan: Plan, rows: readonly Fields[], given?: Fields) {
  warnOfSameFiles(plan, rows, given);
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
