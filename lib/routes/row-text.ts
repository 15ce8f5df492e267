import { InvalidKeyError } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";

// An app's own function of a row may read a field that this row was selected without.

/** What the function gives, and the first field that it missed. */
export function watchReads(read: (row: Fields) => unknown, row: Fields) {
  let missed: string | undefined;
  const watched = new Proxy(row, {
    get(_, name) {
      if (typeof name === "string" && row[name] === undefined) missed ??= name;
      return Reflect.get(row, name);
    },
  });
  try {
    return { result: read(watched), missed };
  } catch (error) {
    if (missed === undefined) throw error;
    return { result: undefined, missed };
  }
}

/** Throws, where the function would have failed or have written `undefined` into a URL. */
export function textFromRow(name: string, read: (row: Fields) => unknown, row: Fields): string {
  const { result, missed } = watchReads(read, row);
  const text = result === null ? "" : `${Object(result ?? "undefined")}`;
  if (missed === undefined || !text.includes("undefined")) return text;
  const problem = `its path needs "${missed}". Pass a row that includes it; check your \`select\`.`;
  throw new InvalidKeyError(name, problem, missed);
}
