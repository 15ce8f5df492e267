import { day, grouping, month, week, year } from "to-param/prisma";
import { Event } from "./generated/identities";
import { EventGroup, EventMonth, EventWeek, EventYear } from "./routes";

export const eventGroups = grouping(
  Event,
  EventGroup,
  { source: "source", date: day("occurredAt") },
  { sum: ["cost"] },
);
export const eventWeeks = grouping(Event, EventWeek, { period: week("occurredAt") });
export const eventMonths = grouping(Event, EventMonth, { period: month("occurredAt") });
export const eventYears = grouping(Event, EventYear, { period: year("occurredAt") });
