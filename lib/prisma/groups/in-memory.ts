import { invalidPart, present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { accepts } from "../../core/part.ts";
import { KeyMap } from "../model/key-map.ts";
import { keyOfRow } from "../model/keys.ts";
import { conditionsOf, meetsAll } from "./having.ts";
import { compareFound, orderOf, type GroupOrder } from "./order.ts";
import { groupKey, periodsFor, type GroupPlan, type Period } from "./plan.ts";
import { compareValues, totalsOfRows } from "./totals.ts";
import type { GroupOptions } from "./view.ts";

interface Tally {
  readonly period: Period;
  readonly first: Fields;
  readonly rows: Fields[];
}

/** Groups rows as the database would under a binary collation. */
export function groupRows(
  plan: GroupPlan,
  rows: Iterable<Fields>,
  options: GroupOptions,
): Fields[] {
  const periods = periodsFor(plan, options.timeZone);
  const order = orderOf(plan, options);
  const conditions = conditionsOf(plan, options.having);

  const tallies = new Map<Period, KeyMap<Tally>>();
  for (const row of rows) {
    checkColumns(plan, row);
    const period = periods.ofRow(row);
    const inPeriod = tallies.get(period) ?? new KeyMap<Tally>(plan.columns);
    tallies.set(period, inPeriod);
    inPeriod
      .getOrAdd(keyOfRow(plan.columns, row), () => ({ period, first: row, rows: [] }))
      .rows.push(row);
  }

  return [...tallies.values()]
    .flatMap(({ values }) => values)
    .map(({ period, first, rows }) => ({
      period,
      first,
      group: { ...groupKey(plan, periods, period, first), ...totalsOfRows(plan, rows) },
    }))
    .filter(({ group }) => meetsAll(conditions, group))
    .sort((a, b) => compareFound(order, a, b) || compareColumns(plan, order, a.first, b.first))
    .map(({ group }) => group);
}

export function checkColumns({ group, columns }: GroupPlan, row: Fields): void {
  const wrong = columns.find(({ field, part }) => !accepts(part, row[field]));
  if (wrong) throw invalidPart(group.name, wrong.field, row[wrong.field], wrong.part.expected);
}

function compareColumns({ columns }: GroupPlan, order: GroupOrder, a: Fields, b: Fields): number {
  for (const { at, order: direction, nulls } of order.columns) {
    const { field, part } = present(columns[at]);
    const rank = (value: unknown) =>
      typeof value === "string" ? (part.values?.indexOf(value) ?? value) : value;
    const hasNull = a[field] === null || b[field] === null;
    const isForwards = hasNull ? nulls === "first" : direction === "asc";
    const difference = compareValues(rank(a[field]), rank(b[field]));
    if (difference) return isForwards ? difference : -difference;
  }
  return 0;
}
