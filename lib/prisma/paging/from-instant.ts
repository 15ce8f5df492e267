import type { Fields } from "../../core/fields.ts";
import type { Term } from "../../store/order.ts";
import { KeyMap } from "../../store/table/key-map.ts";
import type { Key } from "../../store/table/keys.ts";
import type { SortedReader } from "./milliseconds.ts";

/** How many rows may share the cursor's instant and come up to it. */
export const MAX_TIED = 8;

/**
 * Few rows share an instant. So in an order that starts with one, a single query from that instant
 * nearly always holds the cursor's own row, and the page is what follows it. Null if it does not.
 */
export async function readFromInstant(
  reader: SortedReader,
  terms: readonly Term[],
  from: Key,
  count: number,
): Promise<Fields[] | null> {
  const [first, second] = terms;
  if (!second || first?.column.description.kind !== "datetime" || first.nulls) return null;
  if (terms.some(({ isFine }) => isFine)) return null;

  const filter = { [first.column.field]: { [first.order === "asc" ? "gte" : "lte"]: from[0] } };
  const rows = await reader.query([filter], terms, count + MAX_TIED);
  const cursor = new KeyMap<object>(terms.map(({ column }) => column));
  cursor.getOrAdd(from, () => ({}));
  const at = rows.slice(0, MAX_TIED).findIndex((row) => cursor.get(reader.valuesOf(terms, row)));
  return at < 0 ? null : rows.slice(at + 1, at + 1 + count);
}
