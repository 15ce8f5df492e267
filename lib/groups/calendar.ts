import { DAY } from "../core/kinds/time.ts";
import type { PartKind } from "../core/part.ts";
import { WEEKDAYS, type Bucket } from "./buckets.ts";
import type { Zone } from "./zone.ts";

const FIRST_INSTANT = Date.parse("0001-01-01");
const END_INSTANT = Date.parse("+010000-01-01");

/** A bucket in a time zone. A period is named by its first day, or an hour by its first instant. */
export interface Calendar {
  periodOf(instant: Date): number;
  next(period: number): number;
  valueOf(period: number): string | number | Date;
  /** Undefined if the value starts no period, as a Tuesday starts no week. */
  periodFor(value: unknown): number | undefined;
  /** The bounds of a period's instants. The first and last periods that a key can name have only one. */
  bounds(this: void, period: number): { gte?: Date; lt?: Date };
}

/** How one unit cuts time. */
interface UnitSteps {
  /** The period that a day, or for hours an instant, is in. */
  floor(this: void, time: number): number;
  next(this: void, period: number): number;
  /** From an instant to what `floor` takes, and from a period back to its first instant. */
  timeOf(this: void, instant: number): number;
  startOf(this: void, period: number): number;
}

export function calendar(bucket: Bucket, kind: PartKind, zone: Zone): Calendar {
  const { floor, next, timeOf, startOf } = unitStepsOf(bucket, zone);
  // Near the years 0000 and 10000, a zone can put a row on a day that no key can name.
  const first = floor(FIRST_INSTANT) < FIRST_INSTANT ? next(floor(FIRST_INSTANT)) : FIRST_INSTANT;
  const last = floor(END_INSTANT - (bucket.unit === "hour" ? 1 : DAY));

  return {
    next,
    periodOf: (instant) => Math.min(Math.max(floor(timeOf(instant.getTime())), first), last),
    bounds: (period) => ({
      ...(period > first && { gte: new Date(startOf(period)) }),
      ...(period < last && { lt: new Date(startOf(next(period))) }),
    }),
    valueOf(period) {
      const date = new Date(period);
      if (kind === "datetime") return date;
      if (kind === "int") return date.getUTCFullYear();
      return date.toISOString().slice(0, kind === "month" ? 7 : 10);
    },
    periodFor(value) {
      const time =
        typeof value === "string"
          ? Date.parse(value)
          : kind === "int"
            ? new Date(0).setUTCFullYear(Number(value), bucket.firstMonth ?? 0)
            : Number(value);
      return time >= first && time <= last && floor(time) === time ? time : undefined;
    },
  };
}

function unitStepsOf(
  { unit, start = "monday", months = unit === "year" ? 12 : 1, firstMonth = 0 }: Bucket,
  zone: Zone,
): UnitSteps {
  const same = (time: number) => time;
  if (unit === "hour")
    return { floor: zone.startOfHour, next: zone.endOfHour, timeOf: same, startOf: same };

  function floor(day: number): number {
    if (unit === "day") return day;
    const date = new Date(day);
    if (unit === "week") return day - ((date.getUTCDay() + 7 - WEEKDAYS.indexOf(start)) % 7) * DAY;
    const month = date.getUTCMonth();
    return date.setUTCMonth(month - ((month + 12 - firstMonth) % months), 1);
  }
  const longest = (unit === "day" ? 1 : unit === "week" ? 7 : 31 * months) * DAY;
  return {
    floor,
    next: (period) => floor(period + longest),
    timeOf: zone.dayOf,
    startOf: zone.startOf,
  };
}
