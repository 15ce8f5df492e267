import { invalidPart } from "./errors.ts";
import { escapeCharacter, escapeText, NULL, unescapeText, type Delimiter } from "./escape.ts";
import { asFields, type Fields } from "./fields.ts";
import { plainText, type Parts } from "./part.ts";
import { layoutOf, type Layout, type Slot } from "./split.ts";

/** Words that no param may be, since an app has pages of those names. */
export const RESERVED = ["new", "edit", "index"];

/** Joins parts into one string and splits them again. Params, segments and DOM ids all use one. */
export interface Codec extends Layout {
  /** Takes an object with the fields, or their tuple. Throws `InvalidKeyError`. */
  write(this: void, source: object): string;
  /** The fields, or null for anything that `write` would not have written. */
  read(this: void, text: string): Fields | null;
}

export function codec(
  name: string,
  parts: Parts,
  delimiter: Delimiter,
  reserved: readonly string[],
  isClosed?: boolean,
): Codec {
  const { slots, split } = layoutOf(parts, delimiter, isClosed);
  const { disguise, undisguise } = disguises(reserved);

  function write(source: object): string {
    let text = "";
    for (const slot of slots) {
      const piece = writePiece(slot, textIn(name, source, slot));
      text = slot.place ? text + delimiter + piece : piece;
    }
    return disguise(text);
  }

  function read(text: string): Fields | null {
    const pieces = split(undisguise(text));
    if (!pieces) return null;
    const key: Fields = {};
    for (const slot of slots) {
      const value = readPiece(slot, pieces[slot.place] ?? "");
      if (value === undefined) return null;
      key[slot.field] = value;
    }
    return key;
  }
  return { slots, split, write, read };
}

/** The plain text of a slot's value in a row or tuple, or null for a null. Throws if it has none. */
export function textIn(name: string, source: object, { field, place, part }: Slot) {
  const value: unknown = Array.isArray(source) ? source[place] : asFields(source)[field];
  const plain = plainText(part, value);
  if (plain === undefined) throw invalidPart(name, field, value, part.expected);
  return plain;
}

function writePiece({ part, escapes }: Slot, plain: string | null): string {
  if (plain === null) return NULL;
  return part.isPlain ? plain : escapeText(plain, escapes);
}

/** The value of one piece of a param, or undefined if the part would not have written it. */
export function readPiece(
  { part, escapes }: Pick<Slot, "part" | "escapes">,
  piece: string,
): unknown {
  if (piece === NULL) return part.isNullable ? null : undefined;
  const plain = part.isPlain ? piece : unescapeText(piece, escapes);
  return plain === undefined ? undefined : part.fromText(plain);
}

/** A reserved word is written with its first letter escaped: `new` as `~6Eew`. */
function disguises(reserved: readonly string[]) {
  // Any first character but a letter or digit is escaped already.
  const words = reserved.filter((word) => /^[a-z\d]/i.test(word));
  const escapeFirst = (word: string) => escapeCharacter(word.charAt(0)) + word.slice(1);
  return {
    disguise: (text: string) => (words.includes(text) ? escapeFirst(text) : text),
    undisguise: (text: string) => {
      // The bare word is never written, so it is read as nothing.
      if (words.includes(text)) return "";
      return (text[0] === "~" && words.find((word) => escapeFirst(word) === text)) || text;
    },
  };
}
