import { NULL, type Delimiter } from "./escape.ts";
import { spelled, type Parts, type SpelledPart } from "./part.ts";

// A param is split from both ends. One part, the open one, takes what is left in the middle, and so
// may hold the delimiter: `github-actions-2024-01-01` is a source and a date.

/** The place of one part in a param. */
export interface Slot {
  readonly field: string;
  /** Its index in the key tuple. */
  readonly place: number;
  readonly part: SpelledPart;
  /** The delimiter, if this part must escape it. */
  readonly escapes: Delimiter | undefined;
  /** How many delimiters belong to the part itself, as the two hyphens of a date do. */
  readonly inner: number;
}

export interface Layout {
  readonly slots: readonly Slot[];
  /** One piece of text for each slot, or null if there are too few. */
  split(this: void, text: string): string[] | null;
}

/** The last text part is the open one. With `isClosed`, as in a DOM id, there is none. */
export function layoutOf(parts: Parts, delimiter: Delimiter, isClosed = false): Layout {
  const open = Object.values(parts).findLastIndex((part) => spelled(part).isText && !isClosed);
  const slots = Object.entries(parts).map(([field, given], at): Slot => {
    const part = spelled(given);
    const inner = delimiter === "-" ? (part.hyphens ?? 0) : 0;
    return { field, place: at, part, inner, escapes: at === open ? undefined : delimiter };
  });
  const middle = open < 0 ? slots.length - 1 : open;
  const fromLeft = slots.slice(0, middle);
  const fromRight = slots.slice(middle + 1).reverse();

  function split(text: string): string[] | null {
    const pieces: string[] = [];
    let start = 0;
    for (const { inner } of fromLeft) {
      let stop = start - 1;
      for (let count = text.startsWith(NULL, start) ? 0 : inner; count >= 0; count--) {
        stop = text.indexOf(delimiter, stop + 1);
        if (stop < 0) return null;
      }
      pieces.push(text.slice(start, stop));
      start = stop + 1;
    }

    let end = text.length;
    for (const { inner, place } of fromRight) {
      let stop = end;
      for (let count = text.endsWith(NULL, end) ? 0 : inner; count >= 0; count--) {
        stop = text.lastIndexOf(delimiter, stop - 1);
        if (stop <= start) return null;
      }
      pieces[place] = text.slice(stop + 1, end);
      end = stop;
    }
    pieces[middle] = text.slice(start, end);
    return pieces;
  }
  return { slots, split };
}
