import type { Fields } from "../../core/fields.ts";
import type { ListedPage, Page } from "../../finder/finder-types.ts";
import type { Filter } from "../../store/filter.ts";
import type { FirstRowQuery, RowKeys } from "../../store/reads.ts";
import { onlyFields } from "../../store/selection.ts";
import type { Store } from "../../store/store.ts";
import { InvalidCursorError } from "../../store/table/errors.ts";
import type { Visit } from "../visit.ts";

// A finder's filters hold text from the URL, and whatever is wrong with that text means "not found".

export async function orNothing<T>(store: Store, query: Promise<T>): Promise<T | null> {
  try {
    return await query;
  } catch (error) {
    if (store.failureOf(error)?.kind === "foreign-text") return null;
    throw error;
  }
}

export async function firstRow(store: Store, query: FirstRowQuery): Promise<Fields | null> {
  return query.where === false ? null : orNothing(store, store.findFirst(query));
}

/** A list's cursor comes from the URL, so a bad one gives the first page. */
export async function pageOrFirst<Row>(
  store: Store,
  cursor: Fields,
  read: (cursor: Fields) => Promise<Page<Row>>,
): Promise<ListedPage<Row> | null> {
  try {
    return await orNothing(store, read(cursor));
  } catch (error) {
    if (!(error instanceof InvalidCursorError)) throw error;
    const first = await orNothing(store, read({}));
    return first && { ...first, hasRestarted: true };
  }
}

/** For each key, its row if that meets the filter. No rule applies. */
export async function findAmong(
  { store, table }: Visit,
  keys: RowKeys,
  where: Filter,
  selection = onlyFields([]),
): Promise<(Fields | null)[]> {
  if (where === false) return keys.keys.map(() => null);
  return store.findByKeys({ table, where, selection }, keys);
}
