import { describe, InvalidKeyError } from "./errors.ts";
import { ESCAPES } from "./escape.ts";
import { readPart, writePart, type Parts, type SpelledPart } from "./part.ts";

export type Fields = Record<string, unknown>;
export type Delimiter = "-" | "_";

/** Joins parts into one string and splits them again. Params, segments and DOM ids all use one. */
export interface Codec {
  /** Takes an object with the fields, or their tuple. Throws `InvalidKeyError`. */
  write(source: object): string;
  read(text: string, readValue?: typeof readPart): Fields | null;
}

export function codec(
  name: string,
  partsByField: Parts,
  delimiter: Delimiter,
  reserved: readonly string[],
  escapesEverywhere?: boolean,
): Codec {
  const fields = Object.keys(partsByField);
  const parts = Object.values(partsByField) as SpelledPart[];
  const last = parts.length - 1;
  // The last text part may hold the delimiter, and takes what the others leave.
  const open = parts.findLastIndex((part) => part.isText);
  const escapes = parts.map((_, at) =>
    at !== open || escapesEverywhere ? delimiter.charCodeAt(0) : 0,
  );
  const disguised = reserved.map((word) => ESCAPES[word.charCodeAt(0)]! + word.slice(1));

  return {
    write(source) {
      let text = "";
      for (let at = 0; at <= last; at++) {
        const value: unknown = Array.isArray(source) ? source[at] : (source as Fields)[fields[at]!];
        const piece = writePart(parts[at]!, value, escapes[at]!);
        if (!piece) throw invalidPart(name, fields[at]!, value, parts[at]);
        text = at ? text + delimiter + piece : piece;
      }
      return reserved.includes(text) ? disguised[reserved.indexOf(text)]! : text;
    },

    read(text, readValue = readPart) {
      if (reserved.includes(text)) return null;
      if (disguised.includes(text)) text = reserved[disguised.indexOf(text)]!;
      const key: Fields = {};
      for (let at = 0, start = 0; at <= last; at++) {
        let end = text.length;
        if (at === open) {
          for (let later = last; later > at; later--) {
            const stem = delimiter === "-" && !text.endsWith("~null", end) && parts[later]!.stem;
            end = text.lastIndexOf(delimiter, end - 1) - (stem || 0);
          }
        } else if (at < last) {
          const stem = delimiter === "-" && !text.startsWith("~null", start) && parts[at]!.stem;
          end = text.indexOf(delimiter, start + (stem || 0));
        }
        if (end <= start || (at < last && text[end] !== delimiter)) return null;
        const value = readValue(parts[at]!, text.slice(start, end), escapes[at]!);
        if (value === undefined) return null;
        key[fields[at]!] = value;
        start = end + 1;
      }
      return key;
    },
  };
}

export function invalidPart(name: string, field: string, value?: unknown, part?: SpelledPart) {
  const fix = value === undefined ? "a row that includes it; check your `select`" : part!.expected;
  const problem = `the key part "${field}" is ${describe(value)}. Pass ${fix}.`;
  return new InvalidKeyError(name, problem, field);
}
