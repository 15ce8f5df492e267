import { evenChunks } from "../../core/chunks.ts";
import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { Column } from "../../store/table/column.ts";
import { KeyMap } from "../../store/table/key-map.ts";
import { compareKeys, type Key } from "../../store/table/keys.ts";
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
interface KeyGroups {
  readonly listed: number;
  readonly groups: readonly Key[][];
}

/** Splits distinct keys into statements that find their rows and no others. */
export function statementsFor(columns: readonly Column[], keys: readonly Key[], limits: Limits) {
  const { listed, groups } = fewestGroups(columns, keys, limits);
  return packed(exactArms(columns, listed, groups, limits), limits);
}

export function fewestGroups(
  columns: readonly Column[],
  keys: readonly Key[],
  limits: Limits,
): KeyGroups {
  let best: KeyGroups | undefined;
  // From the last column, which is the one that an index serves best.
  for (let listed = columns.length - 1; listed >= 0 && best?.groups.length !== 1; listed--) {
    if (!isListable(present(columns[listed]), limits)) continue;
    // Null is never in a list, so such a key gets its own group.
    const groups = new KeyMap<Key[]>(columns, listed);
    for (const key of keys) groups.getOrAdd(key, () => []).push(key);
    if (groups.values.length < (best?.groups ?? keys).length) {
      best = { listed, groups: groups.values };
    }
  }
  return best ?? { listed: -1, groups: keys.map((key) => [key]) };
}

/** Whether `in` finds exactly the values listed. Prisma has none for a boolean, and a fine time is matched by a range. */
function isListable({ part: { kind }, description }: Column, { listsDecimals }: Limits): boolean {
  return kind !== "boolean" && !description.fine && (kind !== "decimal" || listsDecimals);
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
    return statements.map(statementOf);
  });
}

function statementOf(arms: readonly Arm[]): Statement {
  const [first, second] = arms;
  if (first && !second) return first;
  const keys = arms.flatMap((arm) => arm.keys);
  return { keys, filter: { OR: arms.map(({ filter }) => filter) } };
}

/** A filter for each statement. Keys go in one order, so that two writes don't deadlock. */
export function filtersOfWrite(
  columns: readonly Column[],
  keys: readonly Key[],
  limits: Limits,
): Fields[] {
  const sorted = keys.toSorted(compareKeys(columns));
  const atOnce = statementsFor(columns, sorted, limits);
  if (atOnce.length < 2) return atOnce.map(({ filter }) => filter);
  const runs = evenChunks(sorted, Math.max(Math.floor(limits.parameters / columns.length), 1));
  return runs.flatMap((run) => statementsFor(columns, run, limits)).map(({ filter }) => filter);
}
