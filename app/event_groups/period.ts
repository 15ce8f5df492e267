import { db } from "@/db";
import { eventMonths, eventWeeks, eventYears } from "@/groupings";
import { EventMonth, EventWeek, EventYear } from "@/routes";

/** The week, month or year that the query string names, with the filter for its events. */
export function periodIn(query: Record<string, unknown>) {
  const [week, month, year] = [
    EventWeek.fromParam(query.week),
    EventMonth.fromParam(query.month),
    EventYear.fromParam(query.year),
  ];
  if (week) return { label: `the week of ${week.period}`, where: eventWeeks.where(week) };
  if (month) return { label: month.period, where: eventMonths.where(month) };
  return year && { label: `${year.period}`, where: eventYears.where(year) };
}

/** Sorting by the count takes a query for each day, so that order looks at one year unless told. */
export async function latestYear(where: { source?: string }) {
  const { rows } = await eventYears.page(db, { where, take: 1 });
  return periodIn({ year: rows[0] && EventYear.toParam(rows[0]) });
}
