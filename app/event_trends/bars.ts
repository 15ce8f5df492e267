import { eventMonths, eventWeeks } from "@/groupings";

export interface Bar {
  period: string;
  count: number;
  /** On a long run of empty periods: its last, and how many it has. */
  gap?: { until: string; length: number };
}

const LONGEST_SHOWN = 6;

/** The periods that have events, newest first, with the empty ones down to the next page's first. */
export async function withGaps(
  by: "week" | "month",
  rows: readonly Bar[],
  following?: Bar | null,
): Promise<Bar[]> {
  const bars: Bar[] = [];
  for (const [at, row] of rows.entries()) {
    const range = {
      from: (rows[at + 1] ?? following ?? row).period,
      to: row.period,
      maxBuckets: Infinity,
    };
    // A series of no rows only names the periods, and costs no query.
    const all = await (by === "week"
      ? eventWeeks.series([], range)
      : eventMonths.series([], range));
    const empty = all.slice(1, -1).reverse();
    const [newest, oldest] = [empty[0], empty.at(-1)];
    const isLong = newest && oldest && empty.length > LONGEST_SHOWN;
    bars.push(
      row,
      ...(isLong ? [{ ...oldest, gap: { until: newest.period, length: empty.length } }] : empty),
    );
  }
  return bars;
}
