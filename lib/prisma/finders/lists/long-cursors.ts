import type { Fields } from "../../../core/fields.ts";
import type { ListRequest, Page } from "../../../resource/finder-types.ts";
import { ofAnyLength } from "../../paging/cursors.ts";
import { storedKey } from "../../table/stored-key.ts";
import { orNothing } from "../queries.ts";
import { equalToValues } from "../url-filter.ts";
import type { ListedRows } from "./listed-rows.ts";

// A server refuses a URL of some thousand characters, so a longer cursor names its row instead. No
// other does, since such a cursor moves when its row is edited.

const MAX_LENGTH = 4000;
const NAMED = "~row--";

/** The page's cursors as a link can hold them. */
export function shortened({ uniqueKey }: ListedRows, { rows, next, previous }: Page<Fields>) {
  function fitted(cursor: string | null, row: Fields | undefined) {
    if (!cursor || !row || cursor.length <= MAX_LENGTH) return cursor;
    const { identity, keyColumns } = uniqueKey;
    const named = NAMED + identity.toParam(storedKey(identity.name, keyColumns, row));
    return named.length < cursor.length ? named : cursor;
  }
  return { next: fitted(next, rows.at(-1)), previous: fitted(previous, rows[0]) };
}

/** A URL's cursor with its values in it. There is none if it names a row that the list lacks. */
export async function spelledOut({ sorted, uniqueKey }: ListedRows, cursor: ListRequest["cursor"]) {
  const [side = "", text] = Object.entries(cursor)[0] ?? [];
  if (!text?.startsWith(NAMED)) return cursor;
  const key = ofAnyLength(uniqueKey.identity).fromParam(text.slice(NAMED.length));
  const filter = key && equalToValues(uniqueKey.table, key);
  const row = filter && (await orNothing(sorted.find(filter)));
  return row ? { [side]: sorted.cursorOf(row) } : {};
}
