import { textIn } from "../../core/codec.ts";
import { EMPTY, escapeCharacter, NULL } from "../../core/escape.ts";
import type { Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { accepts, type PartKind, type Parts } from "../../core/part.ts";
import { layoutOf, type Slot } from "../../core/split.ts";
import { decodedSegment, encodeSegment, percentDecoded } from "../percent.ts";
import { tidy } from "./forgiving.ts";
import type { PieceSpelling } from "./spelling.ts";

// A segment as apps and people already spell it. `~HH` stands only for what some layer would misread.

/** These change the path itself, or are decoded twice. */
const MISREAD = /[%/\\]|(?=\p{ASCII})\p{Cc}|~(?=[\dA-F]{2})|^~(?=(?:null|empty)$)/gu;
/** What `encodeURIComponent` writes for these is read as well. */
const SPELLED_BY_CLIENTS = /[%/\\]/g;
/** Next, or the browser, gives these its own meaning. */
const SPECIAL = /^(?:\.\.?$|_NEXTSEP_|__PAGE__)/;
/** Next takes this ending for its own, and its redirects do so in any case of letters. */
const DOT_OF_RSC = /\.(?=rsc$)/i;

export function readableSpelling(
  { name, options }: AnyIdentity,
  parts: Parts,
  reserved: readonly string[],
): PieceSpelling {
  const { delimiter } = options;
  const { slots, split } = layoutOf(parts, delimiter);

  /** The segment before it is percent-encoded. It holds no `%`, so decoding it again changes nothing. */
  function spell(fields: Fields): string {
    const text = slots.map((slot) => spellPart(slot, textIn(name, fields, slot))).join(delimiter);
    const isTaken = SPECIAL.test(text) || reserved.includes(text);
    return (isTaken ? text.replace(/^./su, escapeCharacter) : text).replace(DOT_OF_RSC, "~2E");
  }

  function spellPart({ part, escapes }: Slot, plain: string | null): string {
    if (plain === null) return NULL;
    const text = plain.replace(MISREAD, escapeCharacter) || EMPTY;
    const mustEscape = escapes && slots.length > 1 && !part.isPlain;
    return mustEscape ? text.replaceAll(escapes, escapeCharacter) : text;
  }

  /** The fields that a text would hold, whether or not it is their one spelling. */
  function fieldsIn(
    text: string,
    tidied = (_kind: PartKind, plain: string) => plain,
  ): Fields | null {
    const pieces = split(text);
    const fields: Fields = {};
    for (const { field, place, part } of slots) {
      const plain = plainOf(pieces?.[place] ?? "");
      fields[field] = plain == null ? plain : part.fromText(tidied(part.kind, plain));
      if (!accepts(part, fields[field])) return null;
    }
    return fields;
  }

  const decoded = (segment: string) =>
    decodedSegment(segment).replace(SPELLED_BY_CLIENTS, escapeCharacter);
  return {
    reserved,
    write: (fields) => encodeSegment(spell(fields)),
    read(segment) {
      const fields = fieldsIn(decoded(segment));
      // Links in the format of version 0.1 have this dot before capitals.
      const text = decoded(segment).replace(/\.(?!rsc$)(?=[Rr][Ss][Cc]$)/, "~2E");
      return fields && spell(fields) === text ? fields : null;
    },
    readLoosely: (segment) =>
      reserved.includes(decoded(segment)) ? null : fieldsIn(decoded(segment), tidy),
  };
}

/** Undefined for an empty piece, and for escapes that are not UTF-8. */
function plainOf(piece: string): string | null | undefined {
  if (piece === NULL) return null;
  if (piece === EMPTY) return "";
  const encoded = piece.replace(/~(?=[\dA-F]{2})/g, "%");
  return (piece && percentDecoded(encoded)) || undefined;
}
