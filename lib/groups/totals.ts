import { asFields, isPlainObject, type Fields } from "../core/fields.ts";
import { isTemporal } from "../model/other-values.ts";
import { AGGREGATES, type Aggregate, type GroupDefinition } from "./definition.ts";

/** The count, or one aggregate of one column. */
export type Total = { readonly of: "count" } | { readonly of: Aggregate; readonly field: string };

interface Decimal {
  readonly constructor: DecimalClass;
  plus(other: unknown): Decimal;
  dividedBy(other: number): Decimal;
  comparedTo(other: unknown): number;
  precision(withZeros: true): number;
}

interface DecimalClass {
  new (value: unknown): Decimal;
  readonly precision?: number;
  clone(settings: { precision: number }): DecimalClass;
}

/** The most digits that decimal.js allows. A sum takes only as many as it needs. */
const EVERY_DIGIT = 1e9;

const clones = /* @__PURE__ */ new WeakMap<DecimalClass, Map<number, DecimalClass>>();

/** A Decimal rounds each result to its class's digits, 20 by default. So it works in a clone of that. */
function withDigits(precision: number, value: Decimal, work: (value: Decimal) => Decimal): Decimal {
  const Own = value.constructor;
  if (Own.precision === undefined || Own.precision >= precision) return work(value);
  const known = clones.get(Own) ?? new Map<number, DecimalClass>();
  const Wide = known.get(precision) ?? Own.clone({ precision });
  clones.set(Own, known.set(precision, Wide));
  return new Own(work(new Wide(value)));
}

/** A group's `count`, `sum` and the rest, given a way to work out each. */
export function totalsBy(
  { options }: GroupDefinition,
  count: number,
  valueOf: (of: Aggregate, field: string) => unknown,
): Fields {
  const totals: Fields = { count };
  for (const of of AGGREGATES) {
    const entries = options[of]?.map((field) => [field, valueOf(of, field)]);
    if (entries?.length) totals[of] = Object.fromEntries(entries);
  }
  return totals;
}

export function totalsOfRows(definition: GroupDefinition, rows: readonly Fields[]): Fields {
  return totalsBy(definition, rows.length, (of, field) => {
    let total: unknown = null;
    let count = 0;
    for (const { [field]: value } of rows) {
      if (value === undefined)
        throw new TypeError(
          `${definition.group.name}: a row lacks "${field}". Check your \`select\`.`,
        );
      if (value !== null) total = count++ ? COMBINE[of](total, value) : value;
    }
    return of === "avg" ? average(total, count) : total;
  });
}

const COMBINE: Readonly<Record<Aggregate, (a: unknown, b: unknown) => unknown>> = {
  sum: add,
  avg: add,
  min: (a, b) => (compareValues(b, a) < 0 ? b : a),
  max: (a, b) => (compareValues(b, a) > 0 ? b : a),
};

function add(a: unknown, b: unknown): unknown {
  if (typeof a === "bigint" && typeof b === "bigint") return a + b;
  return isDecimal(a) ? withDigits(EVERY_DIGIT, a, (wide) => wide.plus(b)) : Number(a) + Number(b);
}

export function average(sum: unknown, count: number): unknown {
  if (sum === null) return null;
  if (!isDecimal(sum)) return Number(sum) / count;
  // Enough for every quotient that ends, since each halving adds one digit at most.
  const digits = (sum.precision(true) || 0) + Math.ceil(Math.log2(count));
  return withDigits(digits, sum, (wide) => wide.dividedBy(count));
}

export function totalOf(total: Total, group: Fields): unknown {
  return total.of === "count" ? group.count : asFields(group[total.of])[total.field];
}

/** The totals that `{ count: x }` or `{ sum: { cost: x } }` names, each with its `x`. */
export function totalsNamed(
  { group, options }: GroupDefinition,
  name: string,
  given: unknown,
): [Total, unknown][] {
  if (name === "count") return [[{ of: name }, given]];
  const of = AGGREGATES.find((one) => one === name);
  const entries = of && isPlainObject(given) ? Object.entries(given) : [];
  if (of && entries.length && entries.every(([field]) => options[of]?.includes(field))) {
    return entries.map(([field, value]) => [{ of, field }, value]);
  }
  const known = AGGREGATES.flatMap((one) => options[one]?.map((field) => `${one}.${field}`) ?? []);
  throw new TypeError(
    `${group.name}: "${name}" names none of its totals, which are ${["count", ...known].join(", ")}.`,
  );
}

function isDecimal(value: unknown): value is Decimal {
  return typeof value === "object" && typeof asFields(value).comparedTo === "function";
}

/** Null is less than any value. */
export function compareValues(a: unknown, b: unknown): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (isDecimal(a)) return a.comparedTo(b);
  // Temporal values refuse to be numbers.
  if (isTemporal(a)) return Object(a).constructor.compare(a, b);
  if (typeof a === "bigint" && typeof b === "bigint") return Number(a > b) - Number(a < b);
  if (typeof a !== "string" || typeof b !== "string") return Math.sign(Number(a) - Number(b));
  // By code point, as UTF-8 sorts. `<` goes by UTF-16 unit.
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
