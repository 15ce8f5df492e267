import { describe } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { Delegate } from "../client/delegate.ts";
import type { Column } from "../model/column.ts";
import type { Key } from "../model/keys.ts";
import type { Table } from "../model/table.ts";
import { equalTo } from "../model/where.ts";
import { enumOrder } from "./enum-order.ts";

export type Order = "asc" | "desc";

export function checkPaging(
  name: string,
  columns: readonly Column[],
  take: unknown,
  order: unknown,
) {
  if (!Number.isSafeInteger(take) || Number(take) < 1) {
    throw new RangeError(
      `${name}: the page size is ${describe(take)}. Pass a whole number from 1.`,
    );
  }
  if (order !== "asc" && order !== "desc") {
    throw new TypeError(`${name}: the order is ${describe(order)}. Pass "asc" or "desc".`);
  }
  const bytes = columns.find(
    ({ description }) => description.kind === "bytes" || description.binary,
  );
  if (bytes) {
    throw new TypeError(
      `${name}: can't page by "${bytes.field}", since Prisma can't compare Bytes. Page by another key.`,
    );
  }
}

/** Null comes before every value, on every database. */
export function orderBy(columns: readonly Column[], sort: Order): Fields[] {
  const nulls = sort === "asc" ? "first" : "last";
  return columns.map(({ field, part }) => ({ [field]: part.isNullable ? { sort, nulls } : sort }));
}

/**
 * Filters for what follows a key, nearest first: `a = 1 AND b > 9`, then `a > 1`. Each is one range
 * of an index, which their `OR` is not, and a page seldom needs more than the first.
 */
export async function* rangesAfter(
  model: Delegate,
  table: Table,
  columns: readonly Column[],
  key: Key | undefined,
  order: Order,
): AsyncGenerator<Fields> {
  if (!key) return yield {};
  for (const [at, column] of [...columns.entries()].reverse()) {
    const range = (condition: unknown) => ({
      ...equalTo(columns.slice(0, at), key),
      [column.field]: condition,
    });
    if (key[at] === null) {
      if (order === "asc") yield range({ not: null });
      continue;
    }
    const beyond = await conditionBeyond(model, table, column, key[at], order);
    if (beyond) yield range(beyond);
    if (column.part.isNullable && order === "desc") yield range(null);
  }
}

/** Prisma has no `gt` for booleans and enums, so the later values are listed. */
async function conditionBeyond(
  model: Delegate,
  table: Table,
  { description }: Column,
  value: unknown,
  order: Order,
): Promise<Fields | null> {
  if (description.kind === "boolean")
    return value === (order === "desc") ? { equals: !value } : null;
  if (!description.enum) return order === "asc" ? { gt: value } : { lt: value };
  const members = await enumOrder(model.$parent, table.schema, description);
  const at = members.indexOf(String(value));
  const later = order === "asc" ? members.slice(at + 1) : members.slice(0, Math.max(at, 0));
  return later.length ? { in: later } : null;
}
