import type { Fields } from "../../core/fields.ts";
import type { Page } from "../../finder/finder-types.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { InvalidCursorError } from "../table/errors.ts";
import type { Table } from "../table/table.ts";
import { nothingFound, unlessUnfitText } from "../table/unfit-text.ts";
import { whereOf, type FilterTree } from "./filter-tree.ts";

// A finder's filters hold text from the URL, and whatever is wrong with that text means "not found".

export function orNothing<T>(query: Promise<T>): Promise<T | null> {
  return unlessUnfitText<T | null>(query, nothingFound);
}

export async function firstRow(
  { model, table }: { model: Delegate; table: Table },
  rows: FilterTree | null,
  args: Args,
): Promise<Fields | null> {
  return rows && orNothing(model.findFirst({ ...args, where: whereOf(model, table, rows) }));
}

/** A list's cursor comes from the URL, so a bad one gives the first page. */
export async function pageOrFirst<Row>(
  cursor: Fields,
  read: (cursor: Fields) => Promise<Page<Row>>,
): Promise<Page<Row> | null> {
  try {
    return await orNothing(read(cursor));
  } catch (error) {
    if (error instanceof InvalidCursorError) return orNothing(read({}));
    throw error;
  }
}
