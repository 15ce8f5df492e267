import { evenChunks } from "../../core/chunks.ts";
import { present } from "../../core/errors.ts";
import { fieldsOfKey } from "../../model/schema.ts";
import { hasFineTime, type Column } from "../../store/table/column.ts";
import type { Key } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import type { Limits } from "../table/limits.ts";
import {
  exactArms,
  fewestGroups,
  packed,
  statementsFor,
  type Arm,
  type Statement,
} from "../table/statements.ts";
import { narrowed } from "../table/where.ts";

// An arm of an OR costs Prisma as much as some seven rows, and scattered keys need an arm each. One
// `in` for each column is far cheaper, but also finds the keys' other combinations. So it is used
// only where those are known to be few.

/** Below this, a probe saves little, and MariaDB plans a range for every combination. */
const MIN_PROBED_KEYS = 200;
const MAX_PROBED_KEYS = 1000;
const MAX_ROWS_PER_KEY = 8;
/** The combinations that one arm may cover with no probe. More rows cost more than arms save. */
const MAX_BLOCK = 12;

/** Statements that find the rows of all the keys, among a bounded number of others. */
export async function wideStatements(
  model: Delegate,
  uniqueKey: UniqueKey,
  keys: readonly Key[],
  limits: Limits,
): Promise<Statement[]> {
  const { columns } = uniqueKey;
  if (keys.length <= limits.arms || columns.length < 2 || hasFineTime(columns)) {
    return statementsFor(columns, keys, limits);
  }
  const sparse = await sparseStatements(model, uniqueKey, keys, limits);
  const rest = keys.slice(sparse.reduce((sum, statement) => sum + statement.keys.length, 0));
  return [...sparse, ...blockStatements(columns, rest, limits)];
}

/** For the first keys, as long as a probe shows few rows under them: a database may scan those. */
async function sparseStatements(
  model: Delegate,
  { table, selector, columns }: UniqueKey,
  keys: readonly Key[],
  limits: Limits,
): Promise<Statement[]> {
  const first = present(fieldsOfKey(table, selector)[0]);
  const capacity = Math.min(Math.floor(limits.parameters / columns.length), MAX_PROBED_KEYS);
  if (Math.min(capacity, keys.length) < MIN_PROBED_KEYS) return [];
  // Keys whose every part repeats come from a grid, which a probe would only confirm.
  const sample = keys.slice(0, MAX_PROBED_KEYS);
  if (columns.every((_, at) => valuesAt(sample, at).length <= sample.length / 2)) return [];

  const statements: Statement[] = [];
  for (const chunk of evenChunks(keys, capacity)) {
    const { filter } = block(columns, chunk);
    // Where a column has few values, the exact filter has few arms.
    const fewest = Math.min(...Object.values(filter).map((list) => list.in.length));
    if (!Object.hasOwn(filter, first) || fewest < MIN_PROBED_KEYS * 0.75) break;
    const [tooMany] = await model.findMany({
      where: narrowed(model, undefined, { [first]: filter[first] }),
      orderBy: { [first]: "asc" },
      select: { [first]: true },
      skip: chunk.length * MAX_ROWS_PER_KEY,
      take: 1,
    });
    if (tooMany) break;
    statements.push({ keys: chunk, filter });
  }
  return statements;
}

/** An exact arm for each group of keys, except that small groups share one. */
function blockStatements(columns: readonly Column[], keys: readonly Key[], limits: Limits) {
  const { listed, groups } = fewestGroups(columns, keys, limits);
  if (groups.length <= limits.arms)
    return packed(exactArms(columns, listed, groups, limits), limits);

  const varying = columns.filter((_, at) => keys.some((key) => key[at] !== keys[0]?.[at])).length;
  const canShare = (few: readonly Key[][]) => {
    const size = few.reduce((sum, group) => sum + group.length, 0);
    return (
      size * few.length ** (varying - 1) <= MAX_BLOCK &&
      size * columns.length <= limits.parameters &&
      few.every(([key]) => key?.every(canBeListed))
    );
  };
  const shares: Key[][][] = [];
  for (const group of groups.toSorted((a, b) => a.length - b.length)) {
    const last = shares.at(-1);
    if (last && canShare([...last, group])) last.push(group);
    else shares.push([group]);
  }

  const alone = shares.filter((few) => few.length === 1).flat();
  const blocks = shares.filter((few) => few.length > 1).map((few) => block(columns, few.flat()));
  // Apart, since each mixture of the two would need a plan of its own.
  return [...packed(exactArms(columns, listed, alone, limits), limits), ...packed(blocks, limits)];
}

/** One `in` for each column. A column that `in` can't express is left out. */
function block(columns: readonly Column[], keys: readonly Key[]) {
  const filter: Record<string, { in: unknown[] }> = {};
  for (const [at, { field }] of columns.entries()) {
    const values = valuesAt(keys, at);
    if (values.every(canBeListed)) filter[field] = { in: values };
  }
  return { keys, filter, parameters: keys.length * columns.length } satisfies Arm;
}

function valuesAt(keys: readonly Key[], at: number): unknown[] {
  return [...new Set(keys.map((key) => key[at]))];
}

function canBeListed(value: unknown): boolean {
  return value !== null && typeof value !== "boolean";
}
