import type { Fields } from "../core/fields.ts";
import { writeParams, writePath } from "../routes/paths.ts";
import type { Plan } from "../routes/plan.ts";
import { MAX_PRERENDERED_LENGTH } from "../routes/prerender-limit.ts";

/** Whether the file system that the build writes to takes `A` and `a` for one name. */
function ignoresCase(): boolean {
  // Not imported, since this entry also loads where there is no file system.
  const files = globalThis.process.getBuiltinModule("node:fs");
  const names = files.readdirSync(".");
  return names.some((name) => {
    const shouted = name.toUpperCase();
    return !names.includes(shouted) && files.existsSync(shouted);
  });
}

/** Where two pages would be one file, as on macOS and Windows, one row's URL would show the other. */
function refuseSameFiles(plan: Plan, rows: readonly Fields[], given?: Fields): void {
  const paths = new Map<string, string>();
  for (const path of rows.map((row) => writePath(plan, row, given))) {
    const file = decodeURIComponent(path).normalize().toLowerCase();
    const other = paths.get(file) ?? path;
    paths.set(file, other);
    if (other === path) continue;
    if (!ignoresCase()) return;
    throw new RangeError(
      `${plan.identity.name}: ${other} and ${path} differ only in case, and this file system would keep one page for both. Build on one that tells case apart, or remove generateStaticParams from this page.`,
    );
  }
}

export function staticParams(plan: Plan, rows: readonly Fields[], given?: Fields) {
  refuseSameFiles(plan, rows, given);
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
