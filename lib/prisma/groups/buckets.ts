import type { Fields } from "../../core/fields.ts";
import type { PartKind } from "../../core/part.ts";
import { DAY, type Zone } from "./zone.ts";

export type Unit = "day" | "week" | "month" | "year";

/** A span of the calendar that a DateTime column is grouped by. */
export interface Bucket<Column extends string = string, U extends Unit = Unit> {
  readonly column: Column;
  readonly unit: U;
}

/** Groups by calendar day. The part is a `part.date()`. */
export function day<const Column extends string>(column: Column): Bucket<Column, "day"> {
  return { column, unit: "day" };
}

/** Groups by week, from Monday. The part is a `part.date()`, and holds that Monday. */
export function week<const Column extends string>(column: Column): Bucket<Column, "week"> {
  return { column, unit: "week" };
}

/** Groups by month. The part is a `part.month()`, or a `part.date()` for its first day. */
export function month<const Column extends string>(column: Column): Bucket<Column, "month"> {
  return { column, unit: "month" };
}

/** Groups by year. The part is a `part.int()`, or a `part.date()` for its first day. */
export function year<const Column extends string>(column: Column): Bucket<Column, "year"> {
  return { column, unit: "year" };
}

export const KINDS_FOR: Readonly<Record<Unit, readonly PartKind[]>> = {
  day: ["date"],
  week: ["date"],
  month: ["month", "date"],
  year: ["int", "date"],
};

const FIRST_INSTANT = Date.parse("0001-01-01");
const END_INSTANT = Date.parse("+010000-01-01");

/** A bucket in a time zone. A period is named by its first day. */
export interface Calendar {
  periodOf(instant: Date): number;
  valueOf(period: number): string | number;
  /** Undefined if the value starts no period, as a Tuesday starts no week. */
  periodFor(value: unknown): number | undefined;
  /** The bounds of a period's instants. One outside the years 0001 to 9999 is left out. */
  bounds(period: number): { gte?: Date; lt?: Date };
  filter(period: number | null): Fields;
}

export function calendar({ column, unit }: Bucket, kind: PartKind, zone: Zone): Calendar {
  function floor(time: number): number {
    const date = new Date(time);
    if (unit === "week") return time - ((date.getUTCDay() + 6) % 7) * DAY;
    if (unit === "month") return date.setUTCDate(1);
    return unit === "year" ? date.setUTCMonth(0, 1) : time;
  }
  const longest = { day: 1, week: 7, month: 31, year: 366 }[unit] * DAY;

  function bounds(period: number) {
    const [start, end] = [zone.startOf(period), zone.startOf(floor(period + longest))];
    return {
      ...(start >= FIRST_INSTANT && { gte: new Date(start) }),
      ...(end < END_INSTANT && { lt: new Date(end) }),
    };
  }

  return {
    bounds,
    filter: (period) => ({ [column]: period === null ? null : bounds(period) }),
    periodOf: (instant) => floor(zone.dayOf(+instant)),
    valueOf(period) {
      const date = new Date(period);
      if (kind === "int") return date.getUTCFullYear();
      return date.toISOString().slice(0, kind === "month" ? 7 : 10);
    },
    periodFor(value) {
      const time =
        kind === "int" ? new Date(0).setUTCFullYear(Number(value)) : Date.parse(String(value));
      return time >= FIRST_INSTANT && time < END_INSTANT && floor(time) === time ? time : undefined;
    },
  };
}
