import type { Fields } from "../../core/fields.ts";
import type { ListRequest, Page } from "../../finder/finder-types.ts";
import { storedKey } from "../../store/table/keys.ts";
import { uniqueKeyAmong } from "../../store/table/unique-keys.ts";
import { ofAnyLength } from "../paging/cursors.ts";
import { equalToValues } from "../rows/address.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import { orNothing } from "../rows/queries.ts";
import type { ListedRows } from "./listed-rows.ts";

// A cursor names its row where it can't spell the values that it sorts by: if the row does not show
// one of them, or if a server would refuse so long a URL. No other does, since such a cursor moves
// when its row is edited.

const MAX_CURSOR_LENGTH = 4000;
/** Before the param of the key that breaks ties. */
const BY_PAGING_KEY = "~row--";
/** Before the param of the resource's key, which every row shows. */
const BY_SHOWN_KEY = "~key--";

/** The page's cursors as a link may hold them. */
export async function cursorsForLinks(listed: ListedRows, { rows, next, previous }: Page<Fields>) {
  const forLink = (cursor: string | null, row: Fields | undefined) =>
    cursor && row ? cursorForLink(listed, cursor, row) : cursor;
  return { next: await forLink(next, rows.at(-1)), previous: await forLink(previous, rows[0]) };
}

async function cursorForLink(listed: ListedRows, spelled: string, row: Fields): Promise<string> {
  const { identity, keyColumns } = listed.uniqueKey;
  const { asStored } = listed.store;
  if (identity.fields.some((field) => listed.hiddenFields.includes(field)))
    return BY_SHOWN_KEY + (await shownKeyOf(listed, row));

  // The client may show a column otherwise than it is stored, as a mask does.
  const isMasked = listed.sorted.columns.some(
    (column) => !identity.fields.includes(column.field) && asStored([column], row) !== row,
  );
  const mustName = isMasked || listed.hiddenFields.length > 0 || !listed.showsParentOf(row);
  if (!mustName && spelled.length <= MAX_CURSOR_LENGTH) return spelled;
  const named =
    BY_PAGING_KEY +
    identity.toParam(storedKey(identity.name, keyColumns, asStored(keyColumns, row)));
  return mustName || named.length < spelled.length ? named : spelled;
}

/** Rows may share a key that has a null or a partial index. Then `--` and the number of earlier ones follow. */
async function shownKeyOf(listed: ListedRows, row: Fields): Promise<string> {
  const { shownKey, uniqueKey } = listed;
  const { table } = uniqueKey;
  const key = storedFields(listed.store, row, shownKey.fields);
  const param = ofAnyLength(shownKey).toParam(key);
  const isUnique =
    uniqueKeyAmong(table, shownKey.fields)?.isPartial === false &&
    !Object.values(key).includes(null);
  const filter = !isUnique && equalToValues(table, key, true);
  if (!filter) return param;
  const { sorted, count } = listed.positionsAmong(filter);
  const earlier = await sorted.read(sorted.positionOfItem(row), await count(), true);
  return earlier.length ? `${param}--${earlier.length}` : param;
}

/** A URL's cursor with its values in it. One that names a row which the list lacks becomes one that no order takes. */
export async function spelledOut(listed: ListedRows, cursor: ListRequest["cursor"]) {
  const [side = "", text] = Object.entries(cursor)[0] ?? [];
  const finding = text && findNamedRow(listed, text);
  if (!finding) return cursor;
  const row = await orNothing(listed.store, finding);
  return { [side]: row ? listed.sorted.cursorOf(row) : false };
}

/** Undefined if the cursor is to be read by its values. */
function findNamedRow(listed: ListedRows, text: string): Promise<Fields | null> | undefined {
  const { sorted, uniqueKey, hiddenFields } = listed;
  if (text.startsWith(BY_SHOWN_KEY)) return findByShownKey(listed, text.slice(BY_SHOWN_KEY.length));
  if (text.startsWith(BY_PAGING_KEY)) {
    const param = text.slice(BY_PAGING_KEY.length);
    return findByPagingKey(listed, ofAnyLength(uniqueKey.identity).fromParam(param));
  }
  if (!hiddenFields.length) return undefined;

  // Anyone can write a cursor, and could find a hidden value by seeing which rows follow each guess.
  // So only the key in it is used, and nothing is ever compared with its other values.
  const position = sorted.positionOf(text);
  const entries = sorted.columns
    .map(({ field }, at) => [field, position?.[at]] as const)
    .filter(([field]) => uniqueKey.identity.fields.includes(field));
  return findByPagingKey(listed, position ? Object.fromEntries(entries) : null);
}

async function findByPagingKey({ sorted, uniqueKey }: ListedRows, key: Fields | null) {
  const filter = key && equalToValues(uniqueKey.table, key);
  return filter ? sorted.find(filter) : null;
}

async function findByShownKey(listed: ListedRows, text: string): Promise<Fields | null> {
  const [, param = text, number = "0"] = /^(.*)--([1-9]\d*)$/.exec(text) ?? [];
  const key = ofAnyLength(listed.shownKey).fromParam(param);
  const filter = key && equalToValues(listed.uniqueKey.table, key, true);
  if (!filter) return null;
  const earlier = Number(number);
  const { sorted, count } = listed.positionsAmong(filter);
  if (earlier > 0 && earlier >= (await count())) return null;
  return (await sorted.read(undefined, earlier + 1, false))[earlier] ?? null;
}
