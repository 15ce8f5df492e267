import type { Fields } from "../../core/fields.ts";
import type { Args } from "../client/delegate.ts";
import { isForeignText } from "../client/failures.ts";
import { lazy } from "../client/promises.ts";
import type { Call } from "../model/call.ts";
import { toDatabase, type Column } from "../model/column.ts";
import { InvalidCursorError } from "../model/errors.ts";
import { mayBeForeignText, type Key } from "../model/keys.ts";
import { maxRows, selecting } from "../model/selection.ts";
import { storedKey } from "../model/stored-key.ts";
import type { Lookup } from "../model/table.ts";
import { narrowed } from "../model/where.ts";
import { checkPaging, orderBy, rangesAfter, type Order } from "./keyset.ts";

interface PageArgs extends Args {
  readonly after?: unknown;
  readonly before?: unknown;
  readonly take?: number;
  readonly size?: number;
  readonly order?: Order;
}

export function page(call: Call) {
  const { after, before, take = 50, order = "asc", ...args } = call.args as PageArgs;
  const { name, toParam } = call.lookup.identity;
  if (after != null && before != null) {
    throw new TypeError(`${name}: a page has one cursor. Pass \`after\` or \`before\`, not both.`);
  }
  const scan = scanner({ ...call, args }, take, order);
  const isBackwards = before != null;
  const cursor = scan.cursor(before ?? after);

  return lazy(name, async () => {
    const direction = isBackwards === (order === "asc") ? "desc" : "asc";
    const rows = await scan.read(cursor, take + 1, direction);
    const hasMore = rows.splice(take).length > 0;
    if (isBackwards) rows.reverse();
    const cursorAt = (at: number, exists: unknown) =>
      exists && rows.length ? toParam(scan.keyOf(rows.at(at)!)) : null;
    return {
      rows: rows.map(scan.asAsked),
      next: cursorAt(-1, isBackwards || hasMore),
      previous: cursorAt(0, isBackwards ? hasMore : cursor),
    };
  });
}

export async function* batches(call: Call): AsyncGenerator<Fields[]> {
  const { after, size = 1000, order = "asc", ...args } = call.args as PageArgs;
  const scan = scanner({ ...call, args }, size, order);
  let cursor = scan.cursor(after);
  for (;;) {
    const rows = await scan.read(cursor, size, order);
    if (!rows.length) return;
    // Taken first, since the caller may change the rows.
    cursor = scan.keyOf(rows.at(-1)!);
    yield rows.map(scan.asAsked);
    if (rows.length < size) return;
  }
}

function scanner({ model, lookup, args }: Call, size: unknown, pageOrder: unknown) {
  const { table, identity } = lookup;
  const columns = lookup.columns.slice(0, identity.fields.length);
  checkPaging(table.name, columns, size, pageOrder);
  refuseRepeats(lookup, columns);
  const keyOf = (row: Fields) => storedKey(table.name, columns, row);
  const selection = selecting(model, args, columns);
  const rowLimit = maxRows(table, args);

  async function readOnce(from: Key | undefined, count: number, order: Order) {
    let rows: Fields[] = [];
    for await (const range of rangesAfter(model, table, columns, from, order)) {
      const more = await model.findMany({
        ...selection.args,
        where: narrowed(model, args.where, range),
        orderBy: orderBy(columns, order),
        take: count - rows.length,
      });
      rows = rows.concat(more);
      if (rows.length >= count) break;
    }
    return rows;
  }

  return {
    keyOf,
    asAsked: selection.asAsked,

    cursor(param: unknown): Key | undefined {
      if (param == null) return undefined;
      const fields = identity.fromParam(param);
      const key = fields && columns.map((column) => toDatabase(column, fields[column.field]));
      if (key && !key.includes(undefined)) return key;
      throw new InvalidCursorError(table.name, param);
    },

    async read(from: Key | undefined, count: number, order: Order): Promise<Fields[]> {
      const chunks: Fields[][] = [];
      for (let left = count; left > 0; left -= rowLimit) {
        const start = from;
        const rows = await readOnce(start, Math.min(left, rowLimit), order).catch((error) => {
          const isBadCursor = start && isForeignText(error) && mayBeForeignText(table, start);
          throw isBadCursor ? new InvalidCursorError(table.name, identity.toParam(start)) : error;
        });
        chunks.push(rows);
        if (rows.length < rowLimit) break;
        from = keyOf(rows.at(-1)!);
      }
      return chunks.flat();
    },
  };
}

function refuseRepeats(
  { table: { name }, selector, isPartial }: Lookup,
  columns: readonly Column[],
) {
  if (isPartial) {
    throw new TypeError(
      `${name}: can't page by "${selector}", since its index is partial. Page by another key with \`by\`.`,
    );
  }
  const nullable = columns.find(({ part }) => part.isNullable);
  if (!nullable) return;
  throw new TypeError(
    `${name}: can't page by "${nullable.field}", since rows may share a null. Page by another key with \`by\`.`,
  );
}
