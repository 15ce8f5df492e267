import { readPiece } from "../../core/codec.ts";
import { present } from "../../core/errors.ts";
import { EMPTY, NULL, type Delimiter } from "../../core/escape.ts";
import { accepts, type PartKind, type SpelledPart } from "../../core/part.ts";
import type { Layout, Slot } from "../../core/split.ts";
import { percentDecoded } from "../percent.ts";

/** With more delimiters than this, no other way to split a segment is tried. */
const MAX_FIELDS = 32;

/** The key tuple of a loosely spelled segment, if it has exactly one sensible reading. */
export function onlyReading(
  { slots, split }: Layout,
  delimiter: Delimiter,
  text: string,
): unknown[] | null {
  const fields = slots.length > 1 ? text.split(delimiter) : [text];
  // A doubled delimiter may belong to either neighbour, so the usual split would be a guess.
  const pieces = fields.includes("") ? null : split(text);
  const usual = pieces && slots.map(({ part }, at) => readValue(part, pieces[at] ?? ""));
  if (usual && !usual.includes(undefined)) return usual;
  const readings = fields.length > MAX_FIELDS ? [] : everyReading(slots, delimiter, fields);
  return readings.length === 1 ? present(readings[0]) : null;
}

/** Up to two readings, when any delimiter might be a character that was left unescaped. */
function everyReading(
  slots: readonly Slot[],
  delimiter: Delimiter,
  fields: readonly string[],
): unknown[][] {
  // readings[start] are those of the parts seen so far, from fields[start] to the end.
  let readings: unknown[][][] = [...fields.map(() => []), [[]]];
  for (const { part } of slots.toReversed()) {
    const later = readings;
    readings = later.map((_, start) => {
      const found: unknown[][] = [];
      for (let end = start + 1; end < later.length && found.length < 2; end++) {
        const rests = later[end] ?? [];
        if (!rests.length) continue;
        const value = readValue(part, fields.slice(start, end).join(delimiter));
        if (value !== undefined) found.push(...rests.map((rest) => [value, ...rest]));
      }
      return found.slice(0, 2);
    });
  }
  return readings[0] ?? [];
}

function readValue(part: SpelledPart, text: string): unknown {
  if (text === NULL || text === EMPTY) return readPiece({ part, escapes: undefined }, text);
  // Spelled as percent escapes, a stray ~ or broken UTF-8 fails to decode.
  const plain = percentDecoded(text.replaceAll("%", "%25").replaceAll("~", "%"));
  const value = plain ? part.fromText(tidy(part.kind, plain)) : undefined;
  return accepts(part, value) ? value : undefined;
}

/** Without the zeros and capitals that people add. */
export function tidy(kind: PartKind, text: string): string {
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
