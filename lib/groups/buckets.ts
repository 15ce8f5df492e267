import { describe } from "../core/errors.ts";
import type { PartKind } from "../core/part.ts";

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

interface YearStart {
  /** The month that the year starts in. Default: `"january"`. */
  readonly start?: (typeof MONTHS)[number];
}

/** Groups by the hour on the zone's clocks. The part is a `part.datetime()`: the instant that it starts. */
export function hour<const Column extends string>(column: Column): Bucket<Column, "hour"> {
  return { column, unit: "hour" };
}

/** Groups by calendar day. The part is a `part.date()`. */
export function day<const Column extends string>(column: Column): Bucket<Column, "day"> {
  return { column, unit: "day" };
}

/** Groups by week, from Monday unless told. The part is a `part.date()`, and holds that first day. */
export function week<const Column extends string>(
  column: Column,
  { start = "monday" }: { readonly start?: Weekday } = {},
): Bucket<Column, "week"> {
  if (WEEKDAYS.includes(start)) return { column, unit: "week", start };
  throw new TypeError(
    `week: it can't start on ${describe(start)}. Pass a day in lower case, such as "sunday".`,
  );
}

/** Groups by month. The part is a `part.month()`, or a `part.date()` for its first day. */
export function month<const Column extends string>(column: Column): Bucket<Column, "month"> {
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

function startOf(name: string, { start }: YearStart): Pick<Bucket, "firstMonth"> {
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
