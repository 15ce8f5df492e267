import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { ColumnDescription } from "../../model/schema-description.ts";
import { columnOf } from "../../model/schema.ts";
import type { Table } from "../../store/table/table.ts";
import type { Reader } from "./connect.ts";

const BATCH_SIZE = 2000;

/**
 * Reads the key columns of every row, once each.
 *
 * "After the last key" would loop or skip on just the keys that are being looked for, whose value
 * in JavaScript is not the one stored. So the position is a bound on the first column and an offset
 * from there, and it is the database that counts how many rows a new bound leaves behind.
 */
export async function* streamRows(table: Table, reader: Reader): AsyncGenerator<Fields[]> {
  const order = readingOrder(table);
  const first = present(order[0]);
  const query = {
    select: selectKeys(table),
    orderBy: order.map((field) => ({ [field]: "asc" })),
    take: BATCH_SIZE,
  };
  let bound: { gte: unknown } | undefined;
  let skip = 0;
  for (;;) {
    const rows = await reader.findMany({ ...query, skip, where: bound ? { [first]: bound } : {} });
    yield rows;
    if (rows.length < BATCH_SIZE) return;
    skip += rows.length;

    const last = rows.at(-1)?.[first];
    if (!canBound(columnOf(table, first)) || (last instanceof Date && Number.isNaN(+last)))
      continue;
    const passed = await reader.count({ where: { [first]: { ...bound, lt: last } } });
    // Otherwise the value sorts before the old bound, or after rows that are still unread.
    if (passed > 0 && passed <= skip) {
      bound = { gte: last };
      skip -= passed;
    }
  }
}

export function selectKeys({ keys }: Table): Record<string, true> {
  return Object.fromEntries(
    Object.values(keys).flatMap((key) => key.map((field) => [field, true])),
  );
}

/** Prisma has no `lt` for some kinds, and a null is neither above a bound nor below it. */
function canBound({ kind, nullable, binary }: ColumnDescription): boolean {
  return !nullable && !binary && !["bytes", "boolean", "enum"].includes(kind);
}

/** The key that keeps offsets smallest. If each has a nullable part, all of them together. */
function readingOrder(table: Table): readonly string[] {
  const { keys } = table;
  const cost = (key: readonly string[]) =>
    canBound(columnOf(table, key[0] ?? "")) ? key.length : 1000;
  const [best] = Object.values(keys)
    .filter((key) => !key.some((field) => columnOf(table, field).nullable))
    .toSorted((one, other) => cost(one) - cost(other));
  return best ?? Object.keys(selectKeys(table));
}
