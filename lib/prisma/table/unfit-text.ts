import { hasTextBeyondAscii, type Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { isForeignText } from "../private/failures.ts";
import { recovering } from "../private/promises.ts";

// No row has text that its column's character set can't hold, so MySQL's refusal of it means "not found".

/** The query's result, or the fallback's if the database refuses one of the keys. An error in the caller's filter is kept. */
export function unlessUnfitKey<T>(
  table: Table,
  keys: readonly Key[],
  query: Promise<T>,
  fallback: () => Promise<T>,
): Promise<T> {
  if (!keys.some((key) => mayBeUnfit(table, key))) return query;
  return recovering(query, (error) => (isForeignText(error) ? fallback() : Promise.reject(error)));
}

export function mayBeUnfit({ schema }: Table, key: Key): boolean {
  return schema.provider === "mysql" && hasTextBeyondAscii(key);
}

/** The fallback that finds nothing. */
export const nothingFound = () => Promise.resolve(null);
