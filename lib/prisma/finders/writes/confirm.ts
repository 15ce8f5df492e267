import { outsideRule } from "./judge.ts";
import type { Plan } from "./plan.ts";
import { RowChanged } from "./refusals.ts";
import { findAmong, type Write } from "./request.ts";
import { keysOfStored } from "./row-keys.ts";

/**
 * Asks the written rows what their verdicts left open, and undoes the write by throwing. That also
 * catches a parent whose rule has changed its answer since they were judged.
 */
export async function confirm(write: Write, { verdicts }: Plan, count: number): Promise<void> {
  if (!write.isInOwnTransaction) return;
  const changing = verdicts.flatMap(({ changes }) => changes.filter((one) => one.changed.length));
  for (const { changes, ofWritten, fields } of verdicts) {
    if (ofWritten === true) continue;
    const written = changes.map(({ after }) => after);
    const meeting = await findAmong(write, keysOfStored(write.table, written), ofWritten);
    if (!meeting.includes(null)) continue;
    // A row that the statement skipped may be outside by a rival's doing. The next try leaves it out.
    throw count < changing.length ? new RowChanged() : outsideRule(write, fields);
  }
}
