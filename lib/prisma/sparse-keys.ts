import type { Column } from "./column.ts";
import type { Delegate } from "./delegate.ts";
import type { Key } from "./keys.ts";
import type { Limits, Statement } from "./statements.ts";
import type { Lookup } from "./table.ts";

// Prisma spends about 70 µs on each arm of an OR, and scattered keys need an arm each. One `in` for
// each column is far cheaper, but also finds the keys' other combinations, and a database may scan
// every row under the index's first column for it. So it is used only where those rows are few.

/** Below this, the saving is small, and MariaDB plans a range for every combination. */
const MIN_KEYS = 200;
const MAX_ROWS_PER_KEY = 8;

/** Statements that find the rows of as many keys as is safe, among a few others. */
export async function sparseStatements(
  model: Delegate,
  { table, selector, columns }: Lookup,
  keys: readonly Key[],
  limits: Limits,
): Promise<Statement[]> {
  const capacity = Math.min(Math.floor(limits.parameters / columns.length), 1000);
  const count = Math.ceil(keys.length / capacity);
  const size = Math.ceil(keys.length / count);
  if (size < MIN_KEYS || columns.length < 2 || limits.keys < Infinity) return [];

  const first = table.keys[selector]![0]!;
  const statements: Statement[] = [];
  for (let start = 0; start < keys.length; start += size) {
    const chunk = keys.slice(start, start + size);
    const lists = listsFor(columns, chunk);
    // Where a column has few values, the exact filter has few arms.
    const fewest = Math.min(...Object.values(lists).map((list) => list.in.length));
    if (!lists[first] || fewest < MIN_KEYS * 0.75) break;
    const [tooMany] = await model.findMany({
      where: { [first]: lists[first] },
      orderBy: { [first]: "asc" },
      select: { [first]: true },
      skip: chunk.length * MAX_ROWS_PER_KEY,
      take: 1,
    });
    if (tooMany) break;
    statements.push({ keys: chunk, filter: lists });
  }
  return statements;
}

/** A column that `in` can't express is left out, which only widens the filter. */
function listsFor(columns: readonly Column[], keys: readonly Key[]) {
  const lists: Record<string, { in: unknown[] }> = {};
  for (const [at, { field, part }] of columns.entries()) {
    const values = new Set(keys.map((key) => key[at]));
    if (part.kind !== "boolean" && !values.has(null)) lists[field] = { in: [...values] };
  }
  return lists;
}
