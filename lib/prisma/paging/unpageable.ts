import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { HAS_NUL, unpageable, type Term } from "../../store/order.ts";
import type { Column } from "../../store/table/column.ts";
import { isSameValue, keyOfRow, type Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import { asStored } from "../private/result-proxy.ts";
import { OTHER_FORMAT } from "../table/date-formats.ts";
import { selectOf } from "../table/selection.ts";
import { narrowed } from "../table/where.ts";
import { sameAs } from "./keyset.ts";

// Paging needs a database that sorts as it compares, and finds a value that it gave. Where stored
// values break that, a page would loop or skip rows, so these throw instead.

/** MySQL sorts text by its first 1,024 bytes, and counts four for a character. */
const SORTED_CHARACTERS = 256;

/** libSQL cuts text at a NUL, so such a row comes after its own cursor. */
export function checkAdvanced(
  table: Table,
  columns: readonly Column[],
  from: Key,
  rows: readonly Fields[],
): void {
  const text =
    table.schema.provider === "sqlite" && columns.find(({ part }) => part.kind === "string");
  const isOwn = (row: Fields) =>
    columns.every(({ field }, at) => isSameValue(row[field], from[at]));
  if (text && rows.some((row) => row[text.field] === from[columns.indexOf(text)] && isOwn(row)))
    throw unpageable(table, text.field, HAS_NUL);
}

export interface Paged {
  readonly model: Delegate;
  readonly table: Table;
  readonly where: Fields | undefined;
  /** The fields that tell one row or group from another. */
  readonly key: readonly string[];
}

/** Asks the database about a cursor's values, where they are of a kind that it may misplace. */
export async function checkCursor(paged: Paged, terms: readonly Term[], from: Key): Promise<void> {
  const { provider } = paged.table.schema;
  for (const [at, value] of from.entries()) {
    if (provider === "sqlite" && value instanceof Date)
      await checkTimeFormat(paged, terms, from, at);
    if (provider === "mysql" && typeof value === "string")
      await checkLength(paged, terms, from, at);
  }
}

/** The first row's values in the term at `at`, among those that tie with the cursor before it. */
async function firstValueAt(
  { model, where }: Paged,
  terms: readonly Term[],
  from: Key,
  at: number,
  filter: Fields,
  orderBy?: Fields,
) {
  const columns = terms.slice(at, at + 1).map(({ column }) => column);
  const row = await model.findFirst({
    where: narrowed(model, where, filter, sameAs(terms.slice(0, at), from)),
    select: selectOf(columns.map(({ field }) => field)),
    ...(orderBy && { orderBy }),
  });
  return row ? keyOfRow(columns, asStored(columns, row))[0] : undefined;
}

/** No row may read as the cursor's time while SQLite holds it to be another. */
async function checkTimeFormat(paged: Paged, terms: readonly Term[], from: Key, at: number) {
  const { field } = present(terms[at]).column;
  const time = from[at];
  const isKey = ({ column }: Term) => paged.key.includes(column.field);
  const refuseIf = (isWrong: boolean) => {
    if (isWrong) throw unpageable(paged.table, field, OTHER_FORMAT);
  };
  if (!paged.key.includes(field)) {
    const own = sameAs(
      terms.filter(isKey),
      from.filter((_, place) => isKey(present(terms[place]))),
    );
    return refuseIf(
      isSameValue(
        await firstValueAt(paged, terms, from, at, { ...own, [field]: { not: time } }),
        time,
      ),
    );
  }
  // The row can't be found by its key, so the nearest on each side must be on that side.
  for (const [operator, order, sign] of [
    ["lt", "desc", -1],
    ["gt", "asc", 1],
  ] as const) {
    const nearest = await firstValueAt(
      paged,
      terms,
      from,
      at,
      { [field]: { [operator]: time } },
      { [field]: order },
    );
    refuseIf(nearest !== undefined && Math.sign(Number(nearest) - Number(time)) !== sign);
  }
}

/** A column of a unique key is sorted by its index, which holds it whole. */
async function checkLength(paged: Paged, terms: readonly Term[], from: Key, at: number) {
  const { field } = present(terms[at]).column;
  const text = String(from[at]);
  const start = Array.from(text.slice(0, 2 * SORTED_CHARACTERS)).slice(0, SORTED_CHARACTERS);
  if (start.length < SORTED_CHARACTERS || Object.values(paged.table.keys).flat().includes(field))
    return;
  const alike = { startsWith: start.join("").replace(/[\\%_]/g, "\\$&"), not: text };
  if ((await firstValueAt(paged, terms, from, at, { [field]: alike })) === undefined) return;
  throw unpageable(
    paged.table,
    field,
    `some values share their first ${SORTED_CHARACTERS} characters, and MySQL sorts by no more. Sort by a shorter column`,
  );
}
