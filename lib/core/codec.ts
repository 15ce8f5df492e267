import { describe, InvalidKeyError } from "./errors.ts";
import { escapeByte } from "./escape.ts";
import { readPart, spelled, writePart, type Parts, type SpelledPart } from "./part.ts";

export type Fields = Record<string, unknown>;
export type Delimiter = "-" | "_";

/** A part in its place in a string. */
export interface Slot {
  readonly field: string;
  readonly part: SpelledPart;
  /** The delimiter's code if this part must escape it, else 0. */
  readonly escapes: number;
  /** How many delimited fields it takes. The one that takes what remains has 0. */
  readonly width: number;
}

/** Joins parts into one string and splits them again. Params, segments and DOM ids all use one. */
export interface Codec {
  readonly slots: readonly Slot[];
  readonly delimiter: Delimiter;
  readonly reserved: readonly string[];
  /** Takes an object with the fields, or their tuple. Throws `InvalidKeyError`. */
  write(source: object): string;
  read(text: string): Fields | null;
}

export function codec(
  name: string,
  parts: Parts,
  delimiter: Delimiter,
  reserved: readonly string[],
  escapesEverywhere = false,
): Codec {
  const entries = Object.entries(parts);
  const last = entries.length - 1;
  const lastText = entries.findLastIndex(([, part]) => !spelled(part).width);
  // With no text part, the last part is the one that takes what remains.
  const open = lastText < 0 ? last : lastText;
  const slots = entries.map(([field, part], at) => ({
    field,
    part: spelled(part),
    escapes: at !== lastText || escapesEverywhere ? delimiter.charCodeAt(0) : 0,
    width: at === open ? 0 : (delimiter === "-" && spelled(part).width) || 1,
  }));
  const disguised = reserved.map((word) => escapeByte(word.charCodeAt(0)) + word.slice(1));
  const longestDisguised = Math.max(...disguised.map((word) => word.length));

  /** Where the parts after the open one start, less one: the open part's end. */
  function openEnd(text: string): number {
    let end = text.length;
    for (let at = last; at > open; at--) {
      const width = text.endsWith("~null", end) ? 1 : slots[at]!.width;
      for (let taken = 0; taken < width; taken++) end = text.lastIndexOf(delimiter, end - 1);
    }
    return end;
  }

  return {
    slots,
    delimiter,
    reserved,

    write(source) {
      const isTuple = Array.isArray(source);
      let text = "";
      for (let at = 0; at <= last; at++) {
        const { field, part, escapes } = slots[at]!;
        const value: unknown = isTuple ? source[at] : (source as Fields)[field];
        const piece = writePart(part, value, escapes);
        if (!piece) throw invalidPart(name, field, part, value);
        text = at ? text + delimiter + piece : piece;
      }
      return (text.length < longestDisguised && disguised[reserved.indexOf(text)]) || text;
    },

    read(text) {
      if (text.length <= longestDisguised) {
        if (reserved.includes(text)) return null;
        text = reserved[disguised.indexOf(text)] ?? text;
      }
      const fields: Fields = {};
      for (let at = 0, start = 0; at <= last; at++) {
        const { field, part, escapes, width } = slots[at]!;
        let end =
          at === last ? text.length : width ? text.indexOf(delimiter, start) : openEnd(text);
        if (at < last && width > 1 && !text.startsWith("~null", start)) {
          for (let taken = 1; taken < width && end > 0; taken++) {
            end = text.indexOf(delimiter, end + 1);
          }
        }
        const value = end > start ? readPart(part, text.slice(start, end), escapes) : undefined;
        if (value === undefined) return null;
        fields[field] = value;
        start = end + 1;
      }
      return fields;
    },
  };
}

export function invalidPart(name: string, field: string, part: SpelledPart, value: unknown) {
  const fix = value === undefined ? "a row that includes it; check your `select`" : part.expected;
  const problem = `the key part "${field}" is ${describe(value)}. Pass ${fix}.`;
  return new InvalidKeyError(name, problem, field);
}
