import type { Fields } from "../core/fields.ts";
import type { GroupDefinition, Period, Periods } from "../groups/definition.ts";
import type { Comparison } from "../groups/having.ts";
import type { GroupOrder } from "../groups/order.ts";
import type { Filter } from "./filter.ts";
import type { Term } from "./order.ts";
import type { Column } from "./table/column.ts";
import type { Key } from "./table/keys.ts";
import type { Table } from "./table/table.ts";

/** The groups of some rows: by plain columns, and by a period of time in one zone. */
export interface GroupQuery {
  readonly table: Table;
  readonly where: Filter;
  /** The parts of a group's key, and the totals that it has. */
  readonly definition: GroupDefinition;
  /** The plain columns that are grouped by. */
  readonly columns: readonly Column[];
  /** The periods, such as the days of one zone. With no bucket there is just one, which is null. */
  readonly periods: Periods;
  /** Only the rows of this period count, if it is given. */
  readonly period?: Period | undefined;
  /** What a group's totals must all meet. */
  readonly having: readonly Comparison[];
  /** The most periods that one call may query one at a time. Past it, throw `tooManyBuckets`. */
  readonly maxBuckets: number;
}

/** Where one group is. */
export interface GroupPosition {
  readonly period: Period;
  readonly key: Key;
}

/** A group's place in an order. Its `key` has a value for each of that order's terms. */
export interface OrderPosition extends GroupPosition {
  /** Its value of the total that the order starts with, if it starts with one. */
  readonly total: unknown;
  /** Whether it is the group that is at this place. */
  isOwn(group: Fields): boolean;
}

/** An order of groups, in the direction that one page reads it. */
export interface Reading {
  readonly order: GroupOrder;
  /** The order's plain columns. They are reversed already if it is read backwards. */
  readonly terms: readonly Term[];
  readonly isBackwards: boolean;
}

/** A group is its key, from `groupKey`, with its totals, from `totalsBy`. Both are in `lib/groups`. */
export interface Groups {
  /** For each position, its group, or null if that has no rows. */
  find(positions: readonly (GroupPosition | undefined)[]): Promise<(Fields | null)[]>;
  /** Up to `count` groups that follow a position, or the first ones. */
  findAfter(reading: Reading, from: OrderPosition | undefined, count: number): Promise<Fields[]>;
  count(): Promise<number>;
  /** For each of some periods that follow one another, the totals of all its rows together. An empty one has the count 0. */
  totals(periods: readonly Period[]): Promise<Fields[]>;
}

/** `Groups.find`, for a Store that finds the groups of one period at a time. */
export async function periodByPeriod(
  positions: readonly (GroupPosition | undefined)[],
  find: (period: Period, keys: readonly Key[]) => Promise<(Fields | null)[]>,
): Promise<(Fields | null)[]> {
  const byPeriod = new Map<Period, Map<number, Key>>();
  for (const [at, position] of positions.entries()) {
    if (!position) continue;
    const asked = byPeriod.get(position.period) ?? new Map<number, Key>();
    byPeriod.set(position.period, asked.set(at, position.key));
  }
  const groups: (Fields | null)[] = positions.map(() => null);
  for (const [period, asked] of byPeriod) {
    const found = await find(period, [...asked.values()]);
    for (const [index, at] of [...asked.keys()].entries()) groups[at] = found[index] ?? null;
  }
  return groups;
}
