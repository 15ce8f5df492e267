import { codec, type Codec } from "../core/codec.ts";
import { invalidPart, present } from "../core/errors.ts";
import type { Delimiter } from "../core/escape.ts";
import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { canonicalValue, spelled, type Parts } from "../core/part.ts";
import { percentDecoded } from "./percent.ts";

/** A segment in the library's own format. */
export interface StrictLayout {
  readonly codec: Codec;
  readonly parts: Parts;
  readonly delimiter: Delimiter;
  readonly reserved: readonly string[];
}

/** How some fields are written in one dynamic segment, and read from it. */
export interface SegmentSpelling {
  /** One text for each piece of the path. Only `[...name]` has several. */
  write(fields: Fields): string[];
  read(texts: readonly string[]): Fields | null;
  /** Absent when the spelling is the app's own, which is never corrected. */
  readonly layout?: StrictLayout;
}

export interface OwnSpelling {
  parse(text: string): Fields | null | undefined;
  format(fields: Fields): string;
}

export function standardSpelling(
  { name, options }: AnyIdentity,
  parts: Parts,
  reserved: readonly string[],
  spreads: boolean,
): SegmentSpelling {
  const text = codec(name, parts, options.delimiter, reserved);
  const layout = { codec: text, parts, delimiter: options.delimiter, reserved };
  if (!spreads) {
    return {
      layout,
      write: (fields) => [text.write(fields)],
      read: ([only]) => text.read(only!),
    };
  }
  const field = Object.keys(parts)[0]!;
  return {
    layout,
    write(fields) {
      const value = fields[field];
      if (typeof value !== "string") return [text.write(fields)];
      return value.split("/").map((piece) => text.write([piece]));
    },
    read(texts) {
      const pieces = texts.map((piece) => text.read(piece)?.[field]);
      if (pieces.length === 1 && pieces[0] === null) return { [field]: null };
      const isPlain = pieces.every((piece) => typeof piece === "string" && !piece.includes("/"));
      return isPlain ? { [field]: pieces.join("/") } : null;
    },
  };
}

export function ownSpelling(
  { name }: AnyIdentity,
  parts: Parts,
  own: OwnSpelling,
  spreads: boolean,
): SegmentSpelling {
  return {
    write(fields) {
      const key = canonicalFields(parts, fields);
      if (typeof key === "string")
        throw invalidPart(name, key, fields[key], spelled(present(parts[key])).expected);
      const text = own.format({ ...fields, ...key });
      const pieces = spreads ? text.split("/") : [text];
      // No encoding keeps a browser from reading these as another path.
      if (pieces.some((piece) => /^\.{0,2}$/.test(piece))) {
        throw new TypeError(`${name}: ${JSON.stringify(text)} can't be a segment of a path.`);
      }
      return pieces.map(encodeURIComponent);
    },
    read(texts) {
      // Pages get a segment still encoded, and route handlers get it decoded.
      const text = texts.map((piece) => percentDecoded(piece) ?? piece).join("/");
      return keyFrom(parts, () => own.parse(text));
    },
  };
}

/** Runs the app's own parser on untrusted text. Whatever goes wrong, the answer is "no key". */
export function keyFrom(parts: Parts, parse: () => Fields | null | undefined): Fields | null {
  try {
    const key = canonicalFields(parts, parse() ?? {});
    return typeof key === "string" ? null : key;
  } catch {
    return null;
  }
}

/** The parts' values in their one form, or the name of the first that is wrong. */
function canonicalFields(parts: Parts, fields: Fields): Fields | string {
  const key: Fields = {};
  for (const [field, part] of Object.entries(parts)) {
    key[field] = canonicalValue(spelled(part), fields[field]);
    if (key[field] === undefined) return field;
  }
  return key;
}
