import { definePart, type Part } from "../part.ts";

/** In milliseconds. */
export const DAY = 86_400_000;
const DATE = /^(?!0000)\d{4}-(0[1-9]|1[0-2])-(?!00)[0-3]\d$/;
const CLOCK = /^([01]\d|2[0-3])([0-5]\d)([0-5]\d)((?!000)\d{3})?$/;

function readDate(text: string): string | undefined {
  if (!DATE.test(text)) return undefined;
  // Every month has 28 days. Later days need the calendar, which is slower to ask.
  const day = text.slice(8);
  return day < "29" || new Date(text).getUTCDate() === +day ? text : undefined;
}

/** The day in UTC, if the Date is valid and within the years 0001 to 9999. */
function dayOf(instant: Date): string | undefined {
  // `toJSON` gives null where `toISOString` would throw.
  return readDate(String(instant.toJSON()).slice(0, 10));
}

function clockOf(instant: Date): string {
  return instant
    .toISOString()
    .slice(11, 23)
    .replace(/:|\.(000)?/g, "");
}

function readClock(day: string, text: string): Date | undefined {
  const [, hours, minutes, seconds, milliseconds = "000"] = CLOCK.exec(text) ?? [];
  return hours ? new Date(`${day}T${hours}:${minutes}:${seconds}.${milliseconds}Z`) : undefined;
}

/** A calendar day, held as `"2024-01-01"`. It also takes a Date at midnight UTC. */
export function date(): Part<string, string | Date> {
  return definePart({
    kind: "date",
    expected: '"YYYY-MM-DD" or a Date at midnight UTC',
    isPlain: true,
    hyphens: 2,
    toText(input) {
      if (typeof input === "string") return readDate(input);
      return input instanceof Date && +input % DAY === 0 ? dayOf(input) : undefined;
    },
    fromText: readDate,
  });
}

/** A calendar month, held as `"2024-01"`. */
export function month(): Part<string> {
  const read = (input: unknown) =>
    typeof input === "string" && readDate(`${input}-01`) ? input : undefined;
  return definePart({
    kind: "month",
    expected: 'a month such as "2024-01"',
    isPlain: true,
    hyphens: 1,
    toText: read,
    fromText: read,
  });
}

/** An instant, to the millisecond, spelled in UTC. */
export function datetime(): Part<Date> {
  return definePart({
    kind: "datetime",
    expected: "a Date in the years 0001 to 9999",
    isPlain: true,
    hyphens: 2,
    toText(input) {
      if (!(input instanceof Date)) return undefined;
      const day = dayOf(input);
      return day && +input % DAY ? `${day}T${clockOf(input)}Z` : day;
    },
    fromText(text) {
      const day = readDate(text.slice(0, 10));
      if (!day) return undefined;
      if (day === text) return new Date(day);
      const instant = /^.{10}T.+Z$/.test(text) ? readClock(day, text.slice(11, -1)) : undefined;
      return instant && +instant % DAY ? instant : undefined;
    },
  });
}

/** A time of day, held as Prisma holds it: a Date on 1970-01-01. */
export function time(): Part<Date> {
  return definePart({
    kind: "time",
    expected: "a Date on 1970-01-01 UTC",
    isPlain: true,
    toText: (input) =>
      input instanceof Date && +input >= 0 && +input < DAY ? clockOf(input) : undefined,
    fromText: (text) => readClock("1970-01-01", text),
  });
}
