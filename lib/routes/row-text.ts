import { InvalidKeyError } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";

// An app's own function of a row may read a field that this row was selected without.

/** What the function gives, and the first field that it missed. Such a field reads as `inPlace`. */
export function readNotingMiss(read: (row: Fields) => unknown, row: Fields, inPlace?: null) {
  let missed: string | undefined;
  const watched = new Proxy(row, {
    get(_, name) {
      if (typeof name !== "string" || row[name] !== undefined) return Reflect.get(row, name);
      missed ??= name;
      return inPlace;
    },
  });
  try {
    return { result: read(watched), missed };
  } catch (error) {
    if (missed === undefined) throw error;
    return { result: undefined, missed };
  }
}

const textOf = (result: unknown) => (result === null ? "" : `${Object(result ?? "undefined")}`);

/** Throws, where the function would have failed or have written `undefined` into a URL. */
export function textFromRow(name: string, read: (row: Fields) => unknown, row: Fields): string {
  const { result, missed } = readNotingMiss(read, row);
  const text = textOf(result);
  if (missed === undefined || !text.includes("undefined")) return text;
  // The word may be the row's own. Then it is still there when what was missed is null.
  if (result !== undefined && textOf(readNotingMiss(read, row, null).result) === text) return text;
  const problem = `its path needs "${missed}". Pass a row that includes it; check your \`select\`.`;
  throw new InvalidKeyError(name, problem, missed);
}
