import { describe } from "../core/errors.ts";
import type { PartKind } from "../core/part.ts";
import { refuseUnknown } from "../model/arguments.ts";

export type Unit = "hour" | "day" | "week" | "month" | "year";

/** A span of the calendar that a DateTime column is grouped by. */
export interface Bucket<Column extends string = string, U extends Unit = Unit> {
  /** The column that is grouped by. */
  readonly column: Column;
  /** The length of one period. A quarter is `"month"`, with `months`. */
  readonly unit: U;
  /** The day that a week starts on. */
  readonly start?: Weekday;
  /** How many months a period has, where it has several. */
  readonly months?: number;
  /** The month that a year or its first quarter starts in, from 0 for January. */
  readonly firstMonth?: number;
  /** How many milliseconds past midnight a day starts, on the zone's clocks. */
  readonly dayStart?: number;
}

export const WEEKDAYS = [
  "sunday",
  "monday",
  "tuesday",
  "wednesday",
  "thursday",
  "friday",
  "saturday",
] as const;

type Weekday = (typeof WEEKDAYS)[number];

const MONTHS = [
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
] as const;

/** One that JavaScript passes all the same is refused, where it would be ignored. */
type NoOptions = Record<string, never>;

interface YearStart {
  /** The month that the year starts in. Default: `"january"`. */
  readonly start?: (typeof MONTHS)[number];
}

/** Groups by the hour on the zone's clocks. The part is a `part.datetime()`: the instant that it starts. */
export function hour<const Column extends string>(
  column: Column,
  options: NoOptions = {},
): Bucket<Column, "hour"> {
  refuseUnknown("hour", options, []);
  return { column, unit: "hour" };
}

interface DayStart {
  /** When a day starts on the zone's clocks, as in `"06:00"`. Earlier times belong to the day before. Default: midnight. */
  readonly start?: `${number}:${number}`;
}

/** Groups by calendar day. The part is a `part.date()`. */
export function day<const Column extends string>(
  column: Column,
  options: DayStart = {},
): Bucket<Column, "day"> {
  refuseUnknown("day", options, ["start"]);
  const { start = "00:00" } = options;
  const [, hours, minutes] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(start) ?? [];
  if (!hours)
    throw new TypeError(
      `day: it can't start at ${describe(start)}. Pass a time from "00:00" to "23:59".`,
    );
  const dayStart = (Number(hours) * 60 + Number(minutes)) * 60_000;
  return { column, unit: "day", ...(dayStart > 0 && { dayStart }) };
}

/** Groups by week, from Monday unless told. The part is a `part.date()`, and holds that first day. */
export function week<const Column extends string>(
  column: Column,
  options: { readonly start?: Weekday } = {},
): Bucket<Column, "week"> {
  refuseUnknown("week", options, ["start"]);
  const { start = "monday" } = options;
  if (WEEKDAYS.includes(start)) return { column, unit: "week", start };
  throw new TypeError(
    `week: it can't start on ${describe(start)}. Pass a day in lower case, such as "sunday".`,
  );
}

/** Groups by month. The part is a `part.month()`, or a `part.date()` for its first day. */
export function month<const Column extends string>(
  column: Column,
  options: NoOptions = {},
): Bucket<Column, "month"> {
  refuseUnknown("month", options, []);
  return { column, unit: "month" };
}

/** Groups by three months. The part is a `part.month()` or a `part.date()`, and holds their start. */
export function quarter<const Column extends string>(
  column: Column,
  options: YearStart = {},
): Bucket<Column, "month"> {
  return { column, unit: "month", months: 3, ...startOf("quarter", options) };
}

/** Groups by year. The part is a `part.int()` for the year that it starts in, or a `part.date()` for its first day. */
export function year<const Column extends string>(
  column: Column,
  options: YearStart = {},
): Bucket<Column, "year"> {
  return { column, unit: "year", ...startOf("year", options) };
}

function startOf(name: string, options: YearStart): Pick<Bucket, "firstMonth"> {
  refuseUnknown(name, options, ["start"]);
  const { start } = options;
  if (start === undefined) return {};
  if (MONTHS.includes(start)) return { firstMonth: MONTHS.indexOf(start) };
  throw new TypeError(
    `${name}: it can't start in ${describe(start)}. Pass a month in lower case, such as "august".`,
  );
}

export const KINDS_FOR: Readonly<Record<Unit, readonly PartKind[]>> = {
  hour: ["datetime"],
  day: ["date"],
  week: ["date"],
  month: ["month", "date"],
  year: ["int", "date"],
};
