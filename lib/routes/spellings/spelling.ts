import type { Fields } from "../../core/fields.ts";

/** How some fields are written in one dynamic segment, and read from it. */
export interface SegmentSpelling {
  /** One text for each piece of the path. Only `[...name]` has several. */
  write(this: void, fields: Fields): string[];
  read(this: void, texts: readonly string[]): Fields | null;
  /** The fields of texts that should be redirected to what `write` gives, or null. */
  readLoosely?(this: void, texts: readonly string[]): Fields | null;
  /** The words that name a static folder here, and never a key. */
  readonly reserved?: readonly string[];
}

/** The same for one piece of a path. */
export interface PieceSpelling {
  write(this: void, fields: Fields): string;
  read(this: void, text: string): Fields | null;
  readLoosely(this: void, text: string): Fields | null;
  readonly reserved: readonly string[];
}

export function inOnePiece({ write, read, readLoosely, reserved }: PieceSpelling): SegmentSpelling {
  return {
    reserved,
    write: (fields) => [write(fields)],
    read: ([text = ""]) => read(text),
    readLoosely: ([text = ""]) => readLoosely(text),
  };
}

/**
 * `[...name]`: one text, cut at each `/`. Only the first piece can be a path's first, so the others
 * may be spelled differently. With `takesSlash`, a piece may also hold an encoded `/`.
 */
export function inPieces(
  field: string,
  first: PieceSpelling,
  later = first,
  takesSlash = false,
): SegmentSpelling {
  const spellingAt = (at: number) => (at ? later : first);
  function joined(pieces: readonly unknown[]): Fields | null {
    if (pieces.length === 1 && pieces[0] === null) return { [field]: null };
    return pieces.every((piece) => typeof piece === "string")
      ? { [field]: pieces.join("/") }
      : null;
  }
  const hasSlash = (piece: unknown) => typeof piece === "string" && piece.includes("/");
  return {
    reserved: first.reserved,
    write(fields) {
      const value = fields[field];
      if (typeof value !== "string") return [first.write(fields)];
      return value.split("/").map((piece, at) => spellingAt(at).write({ [field]: piece }));
    },
    read(texts) {
      const pieces = texts.map((text, at) => spellingAt(at).read(text)?.[field]);
      const isRefused = (piece: unknown, at: number) =>
        hasSlash(piece) && (!takesSlash || texts[at]?.includes("~2F"));
      return pieces.some(isRefused) ? null : joined(pieces);
    },
    readLoosely: (texts) =>
      joined(texts.map((text, at) => spellingAt(at).readLoosely(text)?.[field])),
  };
}
