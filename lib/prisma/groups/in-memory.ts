import { describe, invalidPart } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { accepts } from "../../core/part.ts";
import type { Column } from "../model/column.ts";
import { KeyMap } from "../model/key-map.ts";
import { keyOfRow } from "../model/keys.ts";
import type { Order } from "../paging/keyset.ts";
import { AGGREGATES, calendarFor, toGroup, type Period, type Plan } from "./plan.ts";

interface Decimal {
  plus(other: unknown): unknown;
  comparedTo(other: unknown): number;
}

interface Tally {
  readonly period: Period;
  readonly rows: Fields[];
}

/** Groups rows as the database would under a binary collation. */
export function groupRows(plan: Plan, rows: Iterable<Fields>, timeZone?: string, order?: Order) {
  const { group, bucket, columns, options } = plan;
  const periods = calendarFor(plan, timeZone);
  const needed = [bucket?.column ?? [], ...AGGREGATES.map((one) => options[one] ?? [])].flat();
  const tallies = new Map<Period, KeyMap<Tally>>();

  for (const row of rows) {
    const missing = needed.find((field) => row[field] === undefined);
    if (missing)
      throw new TypeError(`${group.name}: a row lacks "${missing}". Check your \`select\`.`);
    const wrong = columns.find(({ field, part }) => !accepts(part, row[field]));
    if (wrong) throw invalidPart(group.name, wrong.field, row[wrong.field], wrong.part.expected);

    const instant = bucket && row[bucket.column];
    if (instant != null && !(instant instanceof Date)) {
      throw new TypeError(
        `${group.name}: "${bucket!.column}" is ${describe(instant)}. Pass a Date.`,
      );
    }
    const period = instant ? periods!.periodOf(instant) : null;
    if (!tallies.has(period)) tallies.set(period, new KeyMap(columns));
    const empty = () => ({ period, rows: [] });
    tallies.get(period)!.getOrAdd(keyOfRow(columns, row), empty).rows.push(row);
  }

  const sign = (order ?? plan.defaultOrder) === "asc" ? 1 : -1;
  function inOrder(a: Tally, b: Tally): number {
    if (a.period === b.period)
      return compareRows(columns, a.rows[0]!, b.rows[0]!) * (bucket ? 1 : sign);
    if (a.period === null || b.period === null) return a.period === null ? 1 : -1;
    return (a.period - b.period) * sign;
  }
  return [...tallies.values()]
    .flatMap(({ values }) => values)
    .sort(inOrder)
    .map((tally) => toGroup(plan, periods, tally.period, totals(plan, tally.rows)));
}

/** The same shape as a result of `groupBy`. */
function totals({ options }: Plan, rows: readonly Fields[]): Fields {
  const combine = {
    sum: (a: unknown, b: unknown) => (isDecimal(a) ? a.plus(b) : (a as number) + (b as number)),
    min: (a: unknown, b: unknown) => (compare(b, a) < 0 ? b : a),
    max: (a: unknown, b: unknown) => (compare(b, a) > 0 ? b : a),
  };
  const result: Fields = { ...rows[0], _count: rows.length };
  for (const one of AGGREGATES) {
    const entries = (options[one] ?? []).map((field) => {
      const values = rows.map((row) => row[field]).filter((value) => value !== null);
      return [field, values.length ? (values as unknown[]).reduce(combine[one]) : null];
    });
    result[`_${one}`] = Object.fromEntries(entries);
  }
  return result;
}

function isDecimal(value: unknown): value is Decimal {
  return typeof (value as Partial<Decimal>).comparedTo === "function";
}

function compareRows(columns: readonly Column[], a: Fields, b: Fields): number {
  for (const { field, part } of columns) {
    const rank = (value: unknown) => part.values?.indexOf(value as string) ?? value;
    const difference = compare(rank(a[field]), rank(b[field]));
    if (difference) return difference;
  }
  return 0;
}

function compare(a: unknown, b: unknown): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (isDecimal(a)) return a.comparedTo(b);
  if (typeof a !== "string" || typeof b !== "string") return a! < b! ? -1 : a! > b! ? 1 : 0;
  // By code point, as UTF-8 sorts. `<` goes by UTF-16 unit.
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
