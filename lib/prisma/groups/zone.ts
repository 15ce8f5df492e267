import { describe } from "../../core/errors.ts";

export const DAY = 86_400_000;

/** Converts between instants and days, where a day is the time of its midnight in UTC. */
export interface Zone {
  /** The first instant of a day. Where clocks skip midnight, it is the moment that they jump. */
  startOf(day: number): number;
  dayOf(instant: number): number;
}

const floorToDay = (time: number) => Math.floor(time / DAY) * DAY;

export function zoneFor(timeZone: string): Zone {
  if (timeZone === "UTC") return { startOf: (day) => day, dayOf: floorToDay };
  const offsetAt = offsets(timeZone);
  const starts = new Map<number, number>();

  function findStart(day: number): number {
    const candidates = [day - offsetAt(day - DAY), day - offsetAt(day + DAY)];
    let [early, late] = [Math.min(...candidates), Math.max(...candidates)];
    const hasBegun = (instant: number) => instant + offsetAt(instant) >= day;
    if (hasBegun(early)) return early;
    while (late - early > 1) {
      const middle = Math.floor((early + late) / 2);
      if (hasBegun(middle)) late = middle;
      else early = middle;
    }
    return late;
  }

  function startOf(day: number): number {
    const start = starts.get(day) ?? findStart(day);
    starts.set(day, start);
    return start;
  }

  return {
    startOf,
    // By the starts, not by the wall clock, which some zones have set back across midnight.
    dayOf(instant) {
      let day = floorToDay(instant) + DAY;
      while (startOf(day) > instant) day -= DAY;
      return day;
    },
  };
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
