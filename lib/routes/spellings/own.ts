import { invalidPart } from "../../core/errors.ts";
import { mapValues, type Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { canonicalValue, spelled, type Parts } from "../../core/part.ts";
import { decodedSegment } from "../percent.ts";
import { textFromRow } from "../row-text.ts";
import type { SegmentSpelling } from "./spelling.ts";

/** A spelling that the app has already published. It is never corrected without the row. */
export interface OwnSpelling {
  parse(text: string): Fields | null | undefined;
  format(fields: Fields): string;
}

export function ownSpelling(
  { name }: AnyIdentity,
  parts: Parts,
  own: OwnSpelling,
  spreads: boolean,
): SegmentSpelling {
  return {
    write(fields) {
      const key = mapValues(parts, (part, field) => {
        const value = canonicalValue(spelled(part), fields[field]);
        if (value === undefined)
          throw invalidPart(name, field, fields[field], spelled(part).expected);
        return value;
      });
      const text = textFromRow(name, (row) => own.format(row), { ...fields, ...key });
      const pieces = spreads ? text.split("/") : [text];
      // No encoding keeps a browser from reading these as another path.
      if (pieces.some((piece) => /^\.{0,2}$/.test(piece))) {
        throw new TypeError(`${name}: ${JSON.stringify(text)} can't be a segment of a path.`);
      }
      return pieces.map(encodeURIComponent);
    },
    read: (texts) => keyFrom(parts, () => own.parse(texts.map(decodedSegment).join("/"))),
  };
}

/** Runs the app's own parser on untrusted text. Whatever goes wrong, the answer is "no key". */
export function keyFrom(parts: Parts, parse: () => Fields | null | undefined): Fields | null {
  try {
    const fields = parse() ?? {};
    const key = mapValues(parts, (part, field) => canonicalValue(spelled(part), fields[field]));
    return Object.values(key).includes(undefined) ? null : key;
  } catch {
    return null;
  }
}
