import type { Codec, Slot } from "../codec.ts";
import { escapeText } from "../escape.ts";
import { readPart } from "../part.ts";
import { percentDecoded } from "./percent.ts";

/** With more delimiters than this, no other way to split a segment is tried. */
const MAX_FIELDS = 32;

/** The key tuple of a loosely spelled segment, if it has exactly one sensible reading. */
export function readLoosely(codec: Codec, segment: string): unknown[] | null {
  const { slots, delimiter, reserved } = codec;
  const text = percentDecoded(segment);
  if (text === null || reserved.includes(text)) return null;

  const fields = slots.length > 1 ? text.split(delimiter) : [text];
  // A doubled delimiter may belong to either neighbour, so the usual split would be a guess.
  const usual = fields.includes("") ? null : usualReading(codec, fields);
  if (usual || fields.length > MAX_FIELDS) return usual;
  const readings = everyReading(codec, fields);
  return readings.length === 1 ? readings[0]! : null;
}

/** Splits as the strict reading does: fixed widths from each end, the rest in the middle. */
function usualReading({ slots, delimiter }: Codec, fields: readonly string[]): unknown[] | null {
  const rest = [...fields];
  const open = slots.findIndex((slot) => !slot.width);
  const widthAt = (field: string | undefined, slot: Slot) => (field === "~null" ? 1 : slot.width);
  const left = slots.slice(0, open).map((slot) => rest.splice(0, widthAt(rest[0], slot)));
  const right = slots
    .slice(open + 1)
    .toReversed()
    .map((slot) => rest.splice(-widthAt(rest.at(-1), slot)))
    .toReversed();
  const values = [...left, rest, ...right].map((taken, at) =>
    readValue(slots[at]!, taken.join(delimiter)),
  );
  return values.includes(undefined) ? null : values;
}

/** Up to two readings, when any delimiter might be a character that was left unescaped. */
function everyReading({ slots, delimiter }: Codec, fields: readonly string[]): unknown[][] {
  // readings[start] are those of the slots seen so far, from fields[start] to the end.
  let readings: unknown[][][] = [...fields.map(() => []), [[]]];
  for (const slot of slots.toReversed()) {
    const later = readings;
    readings = later.map((_, start) => {
      const found: unknown[][] = [];
      for (let end = start + 1; end < later.length && found.length < 2; end++) {
        if (!later[end]!.length) continue;
        const value = readValue(slot, fields.slice(start, end).join(delimiter));
        if (value !== undefined) found.push(...later[end]!.map((rest) => [value, ...rest]));
      }
      return found.slice(0, 2);
    });
  }
  return readings[0]!;
}

function readValue({ part }: Slot, text: string): unknown {
  if (text === "~null" || text === "~empty") return readPart(part, text, 0);
  // Spelled as percent escapes, a stray ~ or broken UTF-8 fails to decode.
  const plain = percentDecoded(text.replaceAll("%", "%25").replaceAll("~", "%"));
  if (!plain || /\p{Surrogate}/u.test(plain)) return undefined;
  return part.read(escapeText(tidy(part.kind, plain), 0), 0);
}

function tidy(kind: Slot["part"]["kind"], text: string): string {
  const unpadded = () => text.replace(/^(-?)0+(?=\d)/, "$1");
  switch (kind) {
    case "int":
    case "bigint":
    case "float":
      return unpadded();
    case "decimal":
      return unpadded().replace(/^(-?\d+)(?:(\.\d*[1-9])0+|\.0+)$/, "$1$2");
    case "uuid":
    case "bytes":
    case "objectId":
      return text.toLowerCase();
    default:
      return text;
  }
}
