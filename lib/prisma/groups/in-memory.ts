import { invalidPart, present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { accepts } from "../../core/part.ts";
import { KeyMap } from "../table/key-map.ts";
import { keyOfRow } from "../table/keys.ts";
import { groupKey, periodsFor, type GroupDefinition, type Period } from "./definition.ts";
import { conditionsOf, meetsAll } from "./having.ts";
import { compareFound, orderOf, type GroupOrder } from "./order.ts";
import { compareValues, totalsOfRows } from "./totals.ts";
import type { GroupOptions } from "./view.ts";

interface Tally {
  readonly period: Period;
  readonly first: Fields;
  readonly rows: Fields[];
}

/** Groups rows as the database would under a binary collation. */
export function groupRows(
  definition: GroupDefinition,
  rows: Iterable<Fields>,
  options: GroupOptions,
): Fields[] {
  const periods = periodsFor(definition, options.timeZone);
  const order = orderOf(definition, options);
  const conditions = conditionsOf(definition, options.having);

  const tallies = new Map<Period, KeyMap<Tally>>();
  for (const row of rows) {
    checkColumns(definition, row);
    const period = periods.ofRow(row);
    const inPeriod = tallies.get(period) ?? new KeyMap<Tally>(definition.columns);
    tallies.set(period, inPeriod);
    inPeriod
      .getOrAdd(keyOfRow(definition.columns, row), () => ({ period, first: row, rows: [] }))
      .rows.push(row);
  }

  return [...tallies.values()]
    .flatMap(({ values }) => values)
    .map(({ period, first, rows }) => ({
      period,
      first,
      group: { ...groupKey(definition, periods, period, first), ...totalsOfRows(definition, rows) },
    }))
    .filter(({ group }) => meetsAll(conditions, group))
    .sort(
      (a, b) => compareFound(order, a, b) || compareColumns(definition, order, a.first, b.first),
    )
    .map(({ group }) => group);
}

export function checkColumns({ group, columns }: GroupDefinition, row: Fields): void {
  const wrong = columns.find(({ field, part }) => !accepts(part, row[field]));
  if (wrong) throw invalidPart(group.name, wrong.field, row[wrong.field], wrong.part.expected);
}

function compareColumns(
  { columns }: GroupDefinition,
  order: GroupOrder,
  a: Fields,
  b: Fields,
): number {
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
