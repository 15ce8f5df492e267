import { asFields, isPlainObject, mapValues, type Fields } from "../../core/fields.ts";
import { AGGREGATES, type Aggregate, type GroupDefinition } from "./definition.ts";

// A group's count and aggregates: asking the database for them, and comparing them.

/** The count, or one aggregate of one column. */
export type Total = { readonly of: "count" } | { readonly of: Aggregate; readonly field: string };

interface Decimal {
  plus(other: unknown): unknown;
  dividedBy(other: number): unknown;
  comparedTo(other: unknown): number;
}

/** An average is worked out from a sum and a count, since MySQL would round it to four places. */
export function totalsToSelect({ options }: GroupDefinition): Fields {
  const { sum = [], avg = [], min = [], max = [] } = options;
  const asked = { _count: ["_all", ...avg], _sum: [...sum, ...avg], _min: min, _max: max };
  const selected = Object.entries(asked).filter(([, fields]) => fields.length > 0);
  return Object.fromEntries(
    selected.map(([name, fields]) => [
      name,
      Object.fromEntries(fields.map((field) => [field, true])),
    ]),
  );
}

/** `count`, `sum` and the rest, from one result of `groupBy` or `aggregate`. */
export function totalsIn({ options }: GroupDefinition, found: Fields): Fields {
  const read = (name: string, field: string) => asFields(found[name])[field] ?? null;
  function average(field: string): unknown {
    const [sum, count] = [read("_sum", field), Number(read("_count", field))];
    if (sum === null) return null;
    return isDecimal(sum) ? sum.dividedBy(count) : Number(sum) / count;
  }
  const totals: Fields = { count: read("_count", "_all") ?? 0 };
  for (const one of AGGREGATES) {
    const entries = options[one]?.map((field) => [
      field,
      one === "avg" ? average(field) : read(`_${one}`, field),
    ]);
    if (entries?.length) totals[one] = Object.fromEntries(entries);
  }
  return totals;
}

/** The same for rows in memory. */
export function totalsOfRows(definition: GroupDefinition, rows: readonly Fields[]): Fields {
  const combine: Readonly<Record<string, (a: unknown, b: unknown) => unknown>> = {
    _sum: (a, b) =>
      isDecimal(a)
        ? a.plus(b)
        : typeof a === "bigint" && typeof b === "bigint"
          ? a + b
          : Number(a) + Number(b),
    _min: (a, b) => (compareValues(b, a) < 0 ? b : a),
    _max: (a, b) => (compareValues(b, a) > 0 ? b : a),
  };
  const found = mapValues(totalsToSelect(definition), (fields, name) =>
    mapValues(asFields(fields), (_, field) => {
      const values: readonly unknown[] =
        field === "_all" ? rows : rows.map((row) => row[field]).filter((value) => value !== null);
      if (values.includes(undefined))
        throw new TypeError(
          `${definition.group.name}: a row lacks "${field}". Check your \`select\`.`,
        );
      const step = combine[name];
      return step ? (values.length ? values.reduce(step) : null) : values.length;
    }),
  );
  return totalsIn(definition, found);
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
  return typeof asFields(value).comparedTo === "function";
}

/** Null is less than any value. */
export function compareValues(a: unknown, b: unknown): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (isDecimal(a)) return a.comparedTo(b);
  if (typeof a === "bigint" && typeof b === "bigint") return Number(a > b) - Number(a < b);
  if (typeof a !== "string" || typeof b !== "string") return Math.sign(Number(a) - Number(b));
  // By code point, as UTF-8 sorts. `<` goes by UTF-16 unit.
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
