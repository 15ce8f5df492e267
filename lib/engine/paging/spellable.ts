import { describe } from "../../core/errors.ts";
import { HAS_NUL, unpageable } from "../../store/order.ts";
import { toDatabase, type Column } from "../../store/table/column.ts";
import type { Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";

/** For a position that goes into a cursor, and so must be taken when it comes back. */
export function checkSpellable(table: Table, columns: readonly Column[], position: Key): void {
  for (const [at, column] of columns.entries()) {
    const value = position[at];
    if (toDatabase(column, value) !== undefined) continue;
    const why = `a row holds ${describe(value)}, which Prisma can't send back exactly. Sort by another column`;
    throw unpageable(table, column.field, String(value).includes("\0") ? HAS_NUL : why);
  }
}
