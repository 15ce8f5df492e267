import { db } from "@/db";
import { eventMonths, eventWeeks, eventYears } from "@/groupings";
import { EventMonth, EventWeek, EventYear } from "@/routes";

/** The year, month or week that the query string names, with the filter for its events. */
export function periodIn(query: Record<string, unknown>) {
  // A number box sends what was typed, such as 02001 or 2e3.
  const year = EventYear.fromParam(String(Number(query.year)));
  if (year) return periodOf("year", `${year.period}`, eventYears.where(year));
  const month = EventMonth.fromParam(query.month);
  if (month) return periodOf("month", month.period, eventMonths.where(month));
  const day = EventWeek.fromParam(query.week);
  if (!day) return null;
  // Any day names its week.
  const week = eventWeeks.keyOf({ occurredAt: new Date(day.period) });
  return periodOf("week", week.period, eventWeeks.where(week));
}

function periodOf<Where>(unit: "year" | "month" | "week", value: string, where: Where) {
  return { unit, value, label: unit === "week" ? `the week of ${value}` : value, where };
}

/** Sorting by the count takes a query for each day, so that order looks at one year unless told. */
export async function latestYear(where: { source?: string }) {
  const { rows } = await eventYears.page(db, { where, take: 1 });
  return periodIn({ year: rows[0] && EventYear.toParam(rows[0]) });
}
