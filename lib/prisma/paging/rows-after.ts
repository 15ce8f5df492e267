import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { positionOfRow } from "../../store/order.ts";
import type { SortedQuery } from "../../store/reads.ts";
import type { Key } from "../../store/table/keys.ts";
import { asStored } from "../private/result-proxy.ts";
import type { KeyCall } from "../table/call.ts";
import { maxRows } from "../table/selection.ts";
import { narrowed } from "../table/where.ts";
import { MAX_TIED, readFromInstant } from "./from-instant.ts";
import { rangesAfter } from "./keyset.ts";
import { MAX_FINE_ROWS, readInOrder, type SortedReader } from "./milliseconds.ts";
import { seeking } from "./seek.ts";
import { checkAdvanced, checkCursor } from "./unpageable.ts";

/** Up to `count` rows that follow a position. A long page takes several reads, as many as its relations or its fine times need. */
export async function rowsAfter(
  { model, args }: Pick<KeyCall, "model" | "args">,
  { table, terms, keyFields }: SortedQuery,
  start: Key | undefined,
  total: number,
): Promise<Fields[]> {
  const columns = terms.map(({ column }) => column);
  const rowLimit = Math.min(
    maxRows(table, args),
    terms.some(({ isFine }) => isFine) ? MAX_FINE_ROWS : Infinity,
  );
  const reader: SortedReader = {
    name: table.name,
    key: terms.filter(({ column }) => keyFields.includes(column.field)),
    valuesOf(some, row) {
      const read = some.map(({ column }) => column);
      return positionOfRow(table, read, asStored(read, row));
    },
    query: (filters, some, take) =>
      model.findMany({
        ...args,
        ...seeking(table, narrowed(model, args.where, ...filters), some),
        take,
      }),
  };

  async function readOnce(from: Key | undefined, count: number): Promise<Fields[]> {
    const fits = from && count + MAX_TIED <= rowLimit;
    const atOnce = fits && (await readFromInstant(reader, terms, from, count));
    if (atOnce) return atOnce;

    if (from) await checkCursor({ model, table, where: args.where, key: keyFields }, terms, from);
    let rows: Fields[] = [];
    for await (const range of rangesAfter(model, table, terms, from)) {
      rows = rows.concat(
        await readInOrder(reader, [range.filter], range.terms, count - rows.length),
      );
      if (rows.length >= count) break;
    }
    if (from) checkAdvanced(table, columns, from, rows);
    return rows;
  }

  const chunks: Fields[][] = [];
  for (let left = total, from = start; left > 0; left -= rowLimit) {
    const rows = await readOnce(from, Math.min(left, rowLimit));
    chunks.push(rows);
    if (rows.length < rowLimit) break;
    from = reader.valuesOf(terms, present(rows.at(-1)));
  }
  return chunks.flat();
}
