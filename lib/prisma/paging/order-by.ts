import type { Fields } from "../../core/fields.ts";
import { nativeNulls, type Term } from "../../store/order.ts";
import type { Table } from "../../store/table/table.ts";

/** Nulls are placed only where the database would place them otherwise, since that costs the index. */
export function orderByOf(table: Table, terms: readonly Term[]): Fields[] {
  return terms.map(({ column: { field }, order, nulls }) => {
    if (!nulls || nulls === nativeNulls(table, order)) return { [field]: order };
    if (table.schema.provider !== "mongodb") return { [field]: { sort: order, nulls } };
    throw new TypeError(
      `${table.name}: MongoDB sorts a null before any value, and can't place those of "${field}" otherwise. Leave \`nulls\` out.`,
    );
  });
}
