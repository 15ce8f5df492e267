import { describe } from "../core/errors.ts";
import { DAY } from "../core/kinds/time.ts";

const HOUR = 3_600_000;

/** Converts between instants and days, where a day is the time of its midnight in UTC. */
export interface Zone {
  /** The first instant of a day. Where clocks skip its start, it is the moment that they jump. */
  startOf(this: void, day: number): number;
  dayOf(this: void, instant: number): number;
  /** An hour ends when the clocks strike the next, or when they are changed. So one that repeats is two. */
  startOfHour(this: void, instant: number): number;
  endOfHour(this: void, instant: number): number;
}

const floorToDay = (time: number) => Math.floor(time / DAY) * DAY;

/** `dayStart` is how long after midnight on its clocks each day starts. */
export function zoneFor(timeZone: string, dayStart = 0): Zone {
  const offsetAt = timeZone === "UTC" ? () => 0 : offsets(timeZone);
  const starts = new Map<number, number>();

  function findStart(day: number): number {
    const clock = day + dayStart;
    const candidates = [clock - offsetAt(clock - DAY), clock - offsetAt(clock + DAY)];
    const [early, late] = [Math.min(...candidates), Math.max(...candidates)];
    return firstInstant(early, late, (instant) => instant + offsetAt(instant) >= clock);
  }

  /** When the clocks last struck an hour, had they always had this instant's offset. */
  function lastStroke(instant: number): number {
    const offset = offsetAt(instant);
    return Math.floor((instant + offset) / HOUR) * HOUR - offset;
  }

  function startOf(day: number): number {
    const start = starts.get(day) ?? findStart(day);
    starts.set(day, start);
    return start;
  }

  return {
    startOf,
    startOfHour: (instant) =>
      firstInstant(lastStroke(instant), instant, (one) => offsetAt(one) === offsetAt(instant)),
    endOfHour(instant) {
      const stroke = lastStroke(instant) + HOUR;
      const hasChanged = (one: number) => offsetAt(one) !== offsetAt(instant);
      return hasChanged(stroke - 1) ? firstInstant(instant, stroke - 1, hasChanged) : stroke;
    },
    // By the starts, not by the wall clock, which some zones have set back across midnight.
    dayOf(instant) {
      if (timeZone === "UTC") return floorToDay(instant - dayStart);
      let day = floorToDay(instant) + DAY;
      while (startOf(day) > instant) day -= DAY;
      return day;
    },
  };
}

/** The first instant from `early` on that passes the test, which `late` does. */
function firstInstant(early: number, late: number, passes: (instant: number) => boolean): number {
  if (passes(early)) return early;
  while (late - early > 1) {
    const middle = Math.floor((early + late) / 2);
    if (passes(middle)) late = middle;
    else early = middle;
  }
  return late;
}

function offsets(timeZone: string): (instant: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    throw new RangeError(`${describe(timeZone)} is not a time zone. Pass one like "Europe/Paris".`);
  }
  return (instant) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(instant)) ?? [];
    return (sign === "-" ? -1000 : 1000) * (+hours * 3600 + +minutes * 60 + +seconds);
  };
}
