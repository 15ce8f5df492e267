import type { Fields } from "../core/codec.ts";
import type { Column } from "./column.ts";
import { keyPrint, valuePrint, type Key } from "./keys.ts";
import type { Table } from "./table.ts";
import { equalTo } from "./where.ts";

/** Some keys, and a filter for their rows that fits in one statement. */
export interface Statement {
  readonly keys: readonly Key[];
  readonly filter: Fields;
}

export interface Limits {
  readonly parameters: number;
  readonly keys: number;
}

/** Past this, planning an `OR` costs more than a round trip. D1 allows a depth of 100. */
const MAX_ARMS = 50;

/** Leaves a tenth of the parameters for what extensions and Prisma itself add. */
export function limitsFor(table: Table, usedParameters: number, keys = Infinity): Limits {
  const free = Math.floor(table.maxParameters * 0.9) - usedParameters;
  return { parameters: Math.max(Math.min(free, 5000), 10), keys };
}

export function distinctKeys(columns: readonly Column[], keys: readonly (Key | null)[]): Key[] {
  const byPrint = new Map<string, Key>();
  for (const key of keys) if (key) byPrint.set(keyPrint(columns, key), key);
  return [...byPrint.values()];
}

/**
 * Splits distinct keys into exact statements. Keys that differ in one column only share an arm,
 * `a = 1 AND b IN (…)`, and that column is the one that leaves the fewest arms.
 */
export function* statementsFor(
  columns: readonly Column[],
  keys: readonly Key[],
  limits: Limits,
): Generator<Statement> {
  const { listed, groups } = fewestGroups(columns, keys);
  const perArm = columns.length - 1;
  let arms: Key[][] = [];
  let count = 0;
  const room = () => Math.min(limits.keys, limits.parameters - perArm * (arms.length + 1)) - count;

  for (const group of groups) {
    for (let start = 0; start < group.length;) {
      if (arms.length === MAX_ARMS || (arms.length > 0 && room() < 1)) {
        yield statement(columns, listed, arms);
        arms = [];
        count = 0;
      }
      const arm = group.slice(start, (start += Math.max(room(), 1)));
      arms.push(arm);
      count += arm.length;
    }
  }
  if (arms.length) yield statement(columns, listed, arms);
}

function fewestGroups(columns: readonly Column[], keys: readonly Key[]) {
  let best = { listed: -1, groups: keys.map((key) => [key]) };
  // From the last column, which is the one that an index serves best.
  for (let listed = columns.length - 1; listed >= 0 && best.groups.length > 1; listed--) {
    // Prisma has no `in` for a boolean.
    if (columns[listed]!.part.kind === "boolean") continue;
    const groups = new Map<string, Key[]>();
    for (const key of keys) {
      // Null is never `in` a list, so such a key gets an arm of its own.
      let print = key[listed] === null ? "null:" : "";
      for (let at = 0; at < columns.length; at++) {
        if (at !== listed) print += valuePrint(columns[at]!, key[at]);
      }
      const group = groups.get(print);
      if (group) group.push(key);
      else groups.set(print, [key]);
    }
    if (groups.size < best.groups.length) best = { listed, groups: [...groups.values()] };
  }
  return best;
}

function statement(columns: readonly Column[], listed: number, arms: Key[][]): Statement {
  const filters = arms.map((arm) => {
    const filter = equalTo(columns, arm[0]!);
    if (listed >= 0 && arm[0]![listed] !== null) {
      filter[columns[listed]!.field] = { in: arm.map((key) => key[listed]) };
    }
    return filter;
  });
  return { keys: arms.flat(), filter: filters.length > 1 ? { OR: filters } : filters[0]! };
}
