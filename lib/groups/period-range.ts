import type { Calendar } from "./calendar.ts";

/** Every period from the first to the last. Throws past `max`, since each may cost a query. */
export function periodsBetween(
  name: string,
  dated: Calendar,
  first: number,
  last: number,
  max: number,
): number[] {
  const all: number[] = [];
  for (let period = first; period <= last; period = dated.next(period)) {
    if (all.push(period) > max) throw tooManyBuckets(name, max);
  }
  return all;
}

export function tooManyBuckets(name: string, max: number): RangeError {
  return new RangeError(
    `${name}: this range has more than ${max} buckets. Narrow the range, use a longer bucket, or raise \`maxBuckets\`.`,
  );
}
