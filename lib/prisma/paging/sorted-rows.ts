import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { checkedOrder } from "../../model/order-by.ts";
import type { Call } from "../table/call.ts";
import { toDatabase } from "../table/column.ts";
import { InvalidCursorError } from "../table/errors.ts";
import type { Key } from "../table/keys.ts";
import { maxRows, selecting } from "../table/selection.ts";
import type { UniqueKey } from "../table/table.ts";
import { unlessUnfitKey } from "../table/unfit-text.ts";
import { narrowed } from "../table/where.ts";
import { describeTerms, ofAnyLength, orderTag, piecesOf, withTag } from "./cursors.ts";
import { MAX_TIED, readFromInstant } from "./from-instant.ts";
import { rangesAfter } from "./keyset.ts";
import { MAX_FINE_ROWS, readInOrder, type Reader } from "./milliseconds.ts";
import { seeking } from "./seek.ts";
import { reversed, termsFor, type Term } from "./terms.ts";
import { checkAdvanced, checkCursor, checkSpellable, positionOfRow } from "./unpageable.ts";

export type SortedRows = ReturnType<typeof sortedRows>;

/** A table's rows in the order that a call asks for. */
export function sortedRows({ model, uniqueKey, args: { order, orderBy, ...args } }: Call) {
  const { table, identity, keyColumns } = uniqueKey;
  const { name } = table;
  refuseRepeats(uniqueKey);
  if (order !== undefined && orderBy !== undefined)
    throw new TypeError(`${name}: pass \`order\` or \`orderBy\`, not both.`);

  const terms = termsFor(table, keyColumns, orderBy, checkedOrder(name, order ?? "asc"));
  const columns = terms.map(({ column }) => column);
  const selection = selecting(model, args, columns);
  const rowLimit = Math.min(
    maxRows(table, args),
    terms.some(({ isFine }) => isFine) ? MAX_FINE_ROWS : Infinity,
  );
  const positionOfItem = (row: Fields) => positionOfRow(table, columns, row);

  const isKeyOrder = terms.every(
    ({ column, order }, at) => column.field === identity.fields[at] && order === terms[0]?.order,
  );
  const tag = isKeyOrder ? undefined : orderTag(describeTerms(terms));
  const parts = Object.fromEntries(columns.map(({ field, part }) => [field, part]));
  const values = ofAnyLength({ ...identity, parts });

  const reader: Reader = {
    name,
    key: terms.filter(({ column }) => identity.fields.includes(column.field)),
    valuesOf: (some, row) =>
      positionOfRow(
        table,
        some.map(({ column }) => column),
        row,
      ),
    query: (filters, some, take) =>
      model.findMany({
        ...selection.args,
        ...seeking(table, narrowed(model, args.where, ...filters), some),
        take,
      }),
  };

  async function readOnce(
    from: Key | undefined,
    count: number,
    inOrder: readonly Term[],
  ): Promise<Fields[]> {
    const fits = from && count + MAX_TIED <= rowLimit;
    const atOnce = fits && (await readFromInstant(reader, inOrder, from, count));
    if (atOnce) return atOnce;

    if (from)
      await checkCursor({ model, table, where: args.where, key: identity.fields }, inOrder, from);
    let rows: Fields[] = [];
    for await (const range of rangesAfter(model, table, inOrder, from)) {
      rows = rows.concat(
        await readInOrder(reader, [range.filter], range.terms, count - rows.length),
      );
      if (rows.length >= count) break;
    }
    if (from) checkAdvanced(table, columns, from, rows);
    return rows;
  }

  async function read(
    start: Key | undefined,
    count: number,
    isBackwards: boolean,
  ): Promise<Fields[]> {
    const inOrder = isBackwards ? reversed(terms) : terms;
    const chunks: Fields[][] = [];
    for (let left = count, from = start; left > 0; left -= rowLimit) {
      const rows = await readOnce(from, Math.min(left, rowLimit), inOrder);
      chunks.push(rows);
      if (rows.length < rowLimit) break;
      from = positionOfItem(present(rows.at(-1)));
    }
    return chunks.flat();
  }

  return {
    name,
    columns,
    positionOfItem,
    /** One of these rows, as a page would have it. */
    find: async (filter: Fields) => (await reader.query([filter], [], 1))[0] ?? null,
    asAsked: selection.asAsked,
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
    read: (from: Key | undefined, count: number, isBackwards: boolean) =>
      unlessUnfitKey(table, from ? [from] : [], read(from, count, isBackwards), () =>
        Promise.reject(new InvalidCursorError(name, values.toParam(from))),
      ),
  };
}

function refuseRepeats({ table: { name }, selector, isPartial, keyColumns }: UniqueKey): void {
  const nullable = keyColumns.find(({ part }) => part.isNullable);
  const problem = isPartial
    ? `"${selector}", since its index is partial`
    : nullable && `"${nullable.field}", since rows may share a null`;
  if (problem)
    throw new TypeError(`${name}: can't page by ${problem}. Page by another key with \`by\`.`);
}
