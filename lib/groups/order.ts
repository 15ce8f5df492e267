import { present } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import { checkedOrder, directionOf, entriesOfOrder, type Order } from "../model/order-by.ts";
import type { GroupDefinition, Period } from "./definition.ts";
import { compareValues, totalOf, totalsNamed, type Total } from "./totals.ts";

/** An order of groups: by one total if there is one, then by the period, then by the columns. */
export interface GroupOrder {
  readonly total: (Total & { readonly order: Order }) | undefined;
  readonly period: Order;
  /** Each is the index of a plain part. */
  readonly columns: readonly {
    readonly at: number;
    readonly order: Order;
    readonly nulls: "first" | "last";
  }[];
  /** Whether the caller gave no `orderBy`, so that cursors are params. */
  readonly isDefault: boolean;
}

/** A group, with what is needed to sort it. */
export interface Found {
  readonly period: Period;
  readonly group: Fields;
}

export function orderOf(
  definition: GroupDefinition,
  { order, orderBy }: { readonly order?: unknown; readonly orderBy?: unknown },
): GroupOrder {
  const {
    group: { name },
    parts,
    bucket,
  } = definition;
  const refuse = (problem: string) => new TypeError(`${name}: ${problem}`);
  if (order !== undefined && orderBy !== undefined)
    throw refuse("pass `order` or `orderBy`, not both.");
  // Null comes before every value, on every database.
  const column = (at: number, order: Order, nulls?: "first" | "last") => ({
    at,
    order,
    nulls: nulls ?? (order === "asc" ? "first" : "last"),
  });
  const all = (order: Order) => parts.map((_, at) => column(at, order));

  const entries = entriesOfOrder(name, orderBy);
  const [first] = entries;
  if (!first) {
    const period = checkedOrder(name, order ?? definition.defaultOrder);
    return { total: undefined, period, columns: all(bucket ? "asc" : period), isDefault: true };
  }

  if (!entries.every(([field]) => definition.group.fields.includes(field))) {
    const [named, another] = entries.length > 1 ? [] : totalsNamed(definition, ...first);
    if (!named || another)
      throw refuse("groups are sorted by one total, or by their parts. Pass one or the other.");
    const direction = checkedOrder(name, named[1]);
    return {
      total: { ...named[0], order: direction },
      period: direction,
      columns: all(direction),
      isDefault: false,
    };
  }

  if (bucket && first[0] !== bucket.part)
    throw refuse(`groups are read a bucket at a time, so sort by "${bucket.part}" first.`);
  const directions = entries.map(([field, given]) => ({ field, ...directionOf(name, given) }));
  const listed = directions.flatMap(({ field, order, nulls }) =>
    parts.includes(field) ? column(parts.indexOf(field), order, nulls) : [],
  );
  const rest = all(present(directions.at(-1)).order).filter(
    ({ at }) => !listed.some((one) => one.at === at),
  );
  return {
    total: undefined,
    period: present(directions[0]).order,
    columns: [...listed, ...rest],
    isDefault: false,
  };
}

/** Less than 0 if `a` comes first. Null comes last in either direction. */
export function compareNullsLast(order: Order, a: unknown, b: unknown): number {
  const sign = a === null || b === null || order === "desc" ? -1 : 1;
  return sign * compareValues(a, b);
}

/** By the total and the period. Ties are left to the columns, which only the database can sort. */
export function compareFound({ total, period }: GroupOrder, a: Found, b: Found): number {
  const byTotal = total
    ? compareNullsLast(total.order, totalOf(total, a.group), totalOf(total, b.group))
    : 0;
  return byTotal || compareNullsLast(period, a.period, b.period);
}
