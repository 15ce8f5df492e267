import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { Column } from "./column.ts";
import { KeyMap } from "./key-map.ts";
import type { Key } from "./keys.ts";
import type { Limits } from "./limits.ts";
import { equalTo } from "./where.ts";

/** Some keys, and a filter for their rows that fits in one statement. */
export interface Statement {
  readonly keys: readonly Key[];
  readonly filter: Fields;
}

/** One branch of a statement's `OR`. */
export interface Arm extends Statement {
  readonly parameters: number;
}

/** Keys that differ only in the column at `listed`, which is -1 if each key stands alone. */
interface Grouping {
  readonly listed: number;
  readonly groups: readonly Key[][];
}

export function distinctKeys(columns: readonly Column[], keys: readonly (Key | null)[]): Key[] {
  const distinct = new KeyMap<Key>(columns);
  for (const key of keys) if (key) distinct.getOrAdd(key, () => key);
  return distinct.values;
}

/** Splits distinct keys into statements that find their rows and no others. */
export function statementsFor(columns: readonly Column[], keys: readonly Key[], limits: Limits) {
  const { listed, groups } = fewestGroups(columns, keys);
  return packed(exactArms(columns, listed, groups, limits), limits);
}

export function fewestGroups(columns: readonly Column[], keys: readonly Key[]): Grouping {
  let best: Grouping | undefined;
  // From the last column, which is the one that an index serves best.
  for (let listed = columns.length - 1; listed >= 0 && best?.groups.length !== 1; listed--) {
    if (!columns[listed]?.isListable) continue;
    // Null is never in a list, so such a key gets its own group.
    const groups = new KeyMap<Key[]>(columns, listed);
    for (const key of keys) groups.getOrAdd(key, () => []).push(key);
    if (groups.values.length < (best?.groups ?? keys).length) {
      best = { listed, groups: groups.values };
    }
  }
  return best ?? { listed: -1, groups: keys.map((key) => [key]) };
}

/** `a = 1 AND b IN (…)` for each group, or several where a group is too long for one statement. */
export function exactArms(
  columns: readonly Column[],
  listed: number,
  groups: readonly Key[][],
  limits: Limits,
): Arm[] {
  // A fine time has two bounds.
  const others = columns.length - 1 + columns.filter((one) => one.description.fine).length;
  const longest = Math.max(Math.min(limits.keys, limits.parameters - others), 1);
  return groups
    .flatMap((group) => evenChunks(group, longest))
    .map((keys) => {
      const first = present(keys[0]);
      const filter = equalTo(columns, first);
      const column = columns[listed];
      if (column && first[listed] !== null)
        filter[column.field] = { in: keys.map((key) => key[listed]) };
      return { keys, filter, parameters: others + keys.length };
    });
}

/**
 * Prisma compiles a plan for each number of arms, which takes longer than running it. Even shares
 * keep those numbers few, where a remainder would differ from call to call.
 */
export function packed(arms: readonly Arm[], limits: Limits): Statement[] {
  return evenChunks(arms, limits.arms).flatMap((share) => {
    const statements: Arm[][] = [];
    let room = { keys: 0, parameters: 0 };
    for (const arm of share) {
      if (arm.keys.length > room.keys || arm.parameters > room.parameters) {
        statements.push([]);
        room = { ...limits };
      }
      statements.at(-1)?.push(arm);
      room.keys -= arm.keys.length;
      room.parameters -= arm.parameters;
    }
    return statements.map(anyOf);
  });
}

function anyOf(arms: readonly Arm[]): Statement {
  const [first, second] = arms;
  if (first && !second) return first;
  const keys = arms.flatMap((arm) => arm.keys);
  return { keys, filter: { OR: arms.map(({ filter }) => filter) } };
}

/** As few chunks as `longest` allows, with lengths that differ by one at most. */
export function evenChunks<Item>(items: readonly Item[], longest: number): Item[][] {
  const count = items.length && Math.max(Math.ceil(items.length / longest), 1);
  const chunks: Item[][] = [];
  const startOf = (at: number) => Math.floor((at * items.length) / count);
  for (let at = 0; at < count; at++) chunks.push(items.slice(startOf(at), startOf(at + 1)));
  return chunks;
}
