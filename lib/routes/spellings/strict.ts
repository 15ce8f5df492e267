import { codec } from "../../core/codec.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import type { Parts } from "../../core/part.ts";
import { percentDecoded } from "../percent.ts";
import { onlyReading } from "./forgiving.ts";
import type { PieceSpelling } from "./spelling.ts";

/** A segment spelled as a param is. */
export function strictSpelling(
  { name, options }: AnyIdentity,
  parts: Parts,
  reserved: readonly string[],
): PieceSpelling {
  const { write, read, ...layout } = codec(name, parts, options.delimiter, reserved);
  return {
    write,
    read,
    reserved,
    readLoosely(segment) {
      const text = percentDecoded(segment);
      if (text === null || reserved.includes(text)) return null;
      const values = onlyReading(layout, options.delimiter, text);
      return (
        values && Object.fromEntries(layout.slots.map(({ field, place }) => [field, values[place]]))
      );
    },
  };
}
