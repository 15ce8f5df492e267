import type { Fields } from "../../core/fields.ts";
import { checkedOrder } from "../../model/order-by.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import { positionOfRow, reversed, type Term } from "../../store/order.ts";
import type { RowQuery } from "../../store/reads.ts";
import { withFields } from "../../store/selection.ts";
import type { Store } from "../../store/store.ts";
import { toDatabase } from "../../store/table/column.ts";
import { InvalidCursorError } from "../../store/table/errors.ts";
import type { Key } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import {
  describeTerms,
  ofAnyLength,
  orderTag,
  piecesOf,
  unlessForeignCursor,
  withTag,
} from "./cursors.ts";
import { checkSpellable } from "./spellable.ts";
import { termsFor } from "./terms.ts";

/** Some rows in the order that a call asks for. The key breaks its ties. */
export function sortedRows(
  store: Store,
  query: RowQuery,
  uniqueKey: UniqueKey,
  { order, orderBy }: { readonly order?: unknown; readonly orderBy?: unknown },
): SortedRows {
  const { table } = query;
  if (order !== undefined && orderBy !== undefined)
    throw new TypeError(`${table.name}: pass \`order\` or \`orderBy\`, not both.`);
  refuseRepeats(uniqueKey);
  const ofKey = checkedOrder(table.name, order ?? "asc");
  return rowsInOrder(
    store,
    query,
    uniqueKey,
    termsFor(table, uniqueKey.keyColumns, store.orderOf(table, orderBy), ofKey),
  );
}

export type SortedRows = ReturnType<typeof rowsInOrder>;

/** The same for an order that has been read. */
export function rowsInOrder(
  store: Store,
  { table, where, selection: asked }: RowQuery,
  uniqueKey: UniqueKey,
  terms: readonly Term[],
) {
  const { identity } = uniqueKey;
  const { name } = table;
  const columns = terms.map(({ column }) => column);
  const { selection, asAsked } = withFields(
    asked,
    columns.map(({ field }) => field),
  );
  const positionOfItem = (row: Fields) =>
    positionOfRow(table, columns, store.asStored(columns, row));

  const isKeyOrder = terms.every(
    ({ column, order }, at) => column.field === identity.fields[at] && order === terms[0]?.order,
  );
  const tag = isKeyOrder ? undefined : orderTag(describeTerms(terms));
  const parts = Object.fromEntries(columns.map(({ field, part }) => [field, part]));
  const values = ofAnyLength({ ...identity, parts });

  return {
    name,
    columns,
    selection,
    positionOfItem,
    asAsked,
    /** One of these rows, as a page would have it. */
    find: (filter: Filter) => store.findFirst({ table, where: allOf(filter, where), selection }),
    cursorOf(row: Fields) {
      const position = positionOfItem(row);
      checkSpellable(table, columns, position);
      return withTag(tag, values.toParam(position));
    },
    positionOf(cursor: string): Key | undefined {
      const fields = values.fromParam(piecesOf(tag, cursor, 1)[0]);
      const position = fields && columns.map((column) => toDatabase(column, fields[column.field]));
      return position && !position.includes(undefined) ? position : undefined;
    },
    read(from: Key | undefined, count: number, isBackwards: boolean) {
      const inOrder = isBackwards ? reversed(terms) : terms;
      const query = { table, where, selection, terms: inOrder, keyFields: identity.fields };
      const refusal = () => new InvalidCursorError(name, values.toParam(from));
      return unlessForeignCursor(store, from, store.findAfter(query, from, count), refusal);
    },
  };
}

export function refuseRepeats({
  table: { name },
  selector,
  isPartial,
  keyColumns,
}: UniqueKey): void {
  const nullable = keyColumns.find(({ part }) => part.isNullable);
  const problem = isPartial
    ? `"${selector}", since its index is partial`
    : nullable && `"${nullable.field}", since rows may share a null`;
  if (problem)
    throw new TypeError(`${name}: can't page by ${problem}. Page by another key with \`by\`.`);
}
