import { asFields } from "../../core/fields.ts";
import { recovering } from "../client/promises.ts";
import type { Key } from "./keys.ts";
import type { Table } from "./table.ts";

// MySQL refuses a whole statement for text that a column's character set can't hold, such as an
// emoji in latin1. No row has such text, so the error means "not found".

const UNFIT_TEXT = /Illegal mix of collations|impossible for parameter/;

/** The query's result, or the fallback's if the database refuses some text in it. */
export function unlessUnfitText<T>(query: Promise<T>, fallback: () => Promise<T>): Promise<T> {
  return recovering(query, (error) =>
    UNFIT_TEXT.test(String(asFields(error).message)) ? fallback() : Promise.reject(error),
  );
}

/** The same where only the keys may be at fault, so that an error in the caller's filter is kept. */
export function unlessUnfitKey<T>(
  table: Table,
  keys: readonly Key[],
  query: Promise<T>,
  fallback: () => Promise<T>,
): Promise<T> {
  return keys.some((key) => mayBeUnfit(table, key)) ? unlessUnfitText(query, fallback) : query;
}

export function mayBeUnfit({ schema }: Table, key: Key): boolean {
  const isSuspect = (value: unknown) => typeof value === "string" && /\P{ASCII}/u.test(value);
  return schema.provider === "mysql" && key.some(isSuspect);
}

/** The fallback that finds nothing. */
export const nothingFound = () => Promise.resolve(null);
