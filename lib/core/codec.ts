import { describe, InvalidKeyError } from "./errors.ts";
import { ESCAPES, rankOf } from "./escape.ts";
import { readPart, writePart, type Parts, type SpelledPart } from "./part.ts";

export type Fields = Record<string, unknown>;
export type Delimiter = "-" | "_";

/** Words that no param may be, since an app has pages of those names. */
export const RESERVED = ["new", "edit", "index"];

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
  const open = parts.findLastIndex((part) => part.isText && !escapesEverywhere);
  const escapes = parts.map((_, at) => (at === open ? 0 : delimiter.charCodeAt(0)));
  /** How much of a part to step over, so as not to split it at a hyphen of its own. */
  const stem = (at: number, text: string, nullAt: number) =>
    (delimiter === "-" && !text.startsWith("~null", nullAt) && parts[at]!.stem) || 0;

  // Pairs of a word and its disguise. Any first character but a letter or digit is escaped already.
  const words = reserved.flatMap((word) =>
    rankOf(word.charCodeAt(0)) ? [word, ESCAPES[word.charCodeAt(0)]! + word.slice(1)] : [],
  );
  const longest = Math.max(...words.map((word) => word.length));
  /** Turns `new` into `~6Eew` and back. So a reserved word is read as a needless escape, and fails. */
  const swapReserved = (text: string) =>
    text.length <= longest && words.includes(text) ? words[words.indexOf(text) ^ 1]! : text;

  return {
    write(source) {
      let text = "";
      for (let at = 0; at <= last; at++) {
        const value: unknown = Array.isArray(source) ? source[at] : (source as Fields)[fields[at]!];
        const piece = writePart(parts[at]!, value, escapes[at]!);
        if (!piece) throw invalidPart(name, fields[at]!, value, parts[at]);
        text = at ? text + delimiter + piece : piece;
      }
      return swapReserved(text);
    },

    read(text, readValue = readPart) {
      text = swapReserved(text);
      const key: Fields = {};
      for (let at = 0, start = 0; at <= last; at++) {
        let end = text.length;
        if (at === open) {
          for (let later = last; later > at; later--) {
            end = text.lastIndexOf(delimiter, end - 1) - stem(later, text, end - "~null".length);
          }
        } else if (at < last) {
          end = text.indexOf(delimiter, start + stem(at, text, start));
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
