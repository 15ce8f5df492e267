import { invalidPart, present } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import { accepts, plainText } from "../core/part.ts";
import {
  groupKey,
  periodsFor,
  type GroupDefinition,
  type GroupedColumn,
  type Period,
  type Periods,
} from "./definition.ts";
import { comparisonsOf, meetsAll } from "./having.ts";
import { compareFound, orderOf, type GroupOrder } from "./order.ts";
import { compareValues, totalsOfRows } from "./totals.ts";

export interface MemoryOptions {
  readonly timeZone?: string | undefined;
  readonly order?: unknown;
  readonly orderBy?: unknown;
  readonly having?: unknown;
}

interface Tally {
  readonly period: Period;
  readonly first: Fields;
  readonly rows: Fields[];
}

/** A tree with a level for the period and for each column. */
interface Branch {
  below?: Map<unknown, Branch>;
  tally?: Tally;
}

/** Groups rows as the database would under a binary collation. */
export function groupRows(
  definition: GroupDefinition,
  rows: Iterable<Fields>,
  options: MemoryOptions,
) {
  const periods = periodsFor(definition, options.timeZone);
  const order = orderOf(definition, options);
  const conditions = comparisonsOf(definition, options.having);

  return tallied(definition, periods, rows)
    .map((tally) => ({
      ...tally,
      group: Object.assign(
        groupKey(definition, periods, tally.period, tally.first),
        totalsOfRows(definition, tally.rows),
      ),
    }))
    .filter(({ group }) => meetsAll(conditions, group))
    .sort(
      (a, b) => compareFound(order, a, b) || compareColumns(definition, order, a.first, b.first),
    );
}

function tallied(definition: GroupDefinition, periods: Periods, rows: Iterable<Fields>): Tally[] {
  const readers = definition.columns.map((column) => textReader(definition, column));
  const top: Branch = {};
  const tallies: Tally[] = [];
  for (const row of rows) {
    const period = periods.ofRow(row);
    let branch = branchAt(top, period);
    for (const textOf of readers) branch = branchAt(branch, textOf(row));
    if (branch.tally) branch.tally.rows.push(row);
    else tallies.push((branch.tally = { period, first: row, rows: [row] }));
  }
  return tallies;
}

function branchAt(from: Branch, step: unknown): Branch {
  let branch = (from.below ??= new Map()).get(step);
  if (!branch) from.below.set(step, (branch = {}));
  return branch;
}

/** Two values are one if they are spelled alike, as two Dates or two cases of a UUID are. */
function textReader({ group }: GroupDefinition, { field, part }: GroupedColumn) {
  const known = new Map<unknown, string | null>();
  return ({ [field]: value }: Fields) => {
    let text = known.get(value);
    if (text !== undefined) return text;
    text = plainText(part, value);
    if (text === undefined) throw invalidPart(group.name, field, value, part.expected);
    if (typeof value !== "object") known.set(value, text);
    return text;
  };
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
