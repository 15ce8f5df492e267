import { findAmong } from "../rows/queries.ts";
import { outsideRule } from "./judge.ts";
import type { WritePlan } from "./plan.ts";
import { RowChanged } from "./refusals.ts";
import type { Write } from "./request.ts";
import { keysOfStored } from "./row-keys.ts";

/** A count that stays short so often is the doing of a policy of the database, or of an old snapshot. */
const MAX_SHORT_COUNTS = 3;

/** A bulk write passes over a row that a rival has changed since it was judged, though it may still be allowed. */
export function startAgainIfShort(write: Write, { verdicts }: WritePlan, count: number): void {
  const changing = verdicts.flatMap(({ changes }) => changes.filter((one) => one.changed.length));
  const canUndo = count === 0 || write.store.transaction === "own";
  if (write.shape || count >= changing.length || !canUndo) return;
  if (write.shortCounts.push(count) < MAX_SHORT_COUNTS) throw new RowChanged();
}

/**
 * Asks the written rows what their verdicts left open, and undoes the write by throwing. That also
 * catches a parent whose rule has changed its answer since they were judged.
 */
export async function confirm(
  write: Write,
  { verdicts }: Pick<WritePlan, "verdicts">,
): Promise<void> {
  if (write.store.transaction !== "own") return;
  for (const { changes, ofWritten, isSettled, fields } of verdicts) {
    if (ofWritten === true) continue;
    const written = changes.map(({ after }) => after);
    const keys = keysOfStored(write.table, written);
    const meeting = await findAmong(write, keys, ofWritten);
    if (!meeting.includes(null)) continue;
    // The client may hide a row once it is written, as an extension for soft deletes does.
    const seen = isSettled ? await findAmong(write, keys, true) : written;
    const outside = changes.find((_, at) => !meeting[at] && seen[at]);
    if (outside) throw outsideRule(write, fields, outside.index);
  }
}
