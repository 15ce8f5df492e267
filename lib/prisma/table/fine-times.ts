import { isPlainObject, mapValues, own, type Fields } from "../../core/fields.ts";
import { DAY } from "../../core/kinds/time.ts";
import type { Storage } from "../../model/facts.ts";
import type { ColumnDescription } from "../../model/schema-description.ts";

// A Date holds milliseconds, and a column may hold less. Prisma drops the rest as it reads, so a Date
// stands for every stored time in its millisecond.

const END_OF_TIME = /* @__PURE__ */ Date.UTC(10_000, 0);

const instants = /* @__PURE__ */ new WeakMap<object, Date>();

/** Undefined after the last that the column can hold. */
export function nextMillisecond({ kind }: ColumnDescription, instant: Date): Date | undefined {
  const next = +instant + 1;
  return (kind === "time" ? next % DAY === 0 : next >= END_OF_TIME) ? undefined : new Date(next);
}

/** The condition for the stored values that Prisma reads as this one. */
export function readAs(column: ColumnDescription | undefined, value: unknown): unknown {
  if (!column?.fine || !(value instanceof Date)) return value;
  const next = nextMillisecond(column, value);
  const range = { gte: value, ...(next && { lt: next }) };
  instants.set(range, value);
  return range;
}

/** The same for a value in each of several columns. */
export function readAsEach(columns: Storage, values: Fields): Fields {
  return mapValues(values, (value, field) => readAs(own(columns, field), value));
}

/** The Date that `readAs` made a condition of. Anything else is given back. */
export function asWritten(condition: unknown): unknown {
  return (isPlainObject(condition) && instants.get(condition)) || condition;
}

/** Filters that together hold an app's condition on a fine column to whole milliseconds. */
export function byMillisecond(
  field: string,
  column: ColumnDescription,
  condition: unknown,
): Fields[] {
  const on = (value: unknown) => ({ [field]: value });
  const equalTo = (value: unknown) => on(readAs(column, dateIn(value) ?? value));
  if (!isPlainObject(condition)) return [equalTo(condition)];

  const filters = Object.entries(condition).flatMap(([operator, value]): Fields[] => {
    const instant = dateIn(value);
    // Prisma negates each operator inside a `not` by itself.
    if (operator === "not" && (instant || isPlainObject(value)))
      return byMillisecond(field, column, value).map((filter) => ({ NOT: filter }));
    if (Array.isArray(value) && value.length > 0 && value.every(dateIn)) {
      if (operator === "in") return [{ OR: value.map(equalTo) }];
      if (operator === "notIn") return [{ NOT: { OR: value.map(equalTo) } }];
    }
    if (instant) {
      const next = nextMillisecond(column, instant);
      if (operator === "equals") return [equalTo(instant)];
      if (operator === "gt") return [on(next ? { gte: next } : { in: [] })];
      if (operator === "lte")
        return [next ? on({ lt: next }) : { OR: [on({ lt: instant }), equalTo(instant)] }];
    }
    return [on({ [operator]: value })];
  });
  return filters.length ? filters : [on(condition)];
}

/** Prisma takes a Date, or its ISO text. Whatever else is there is left for it to judge. */
function dateIn(value: unknown): Date | undefined {
  const isText =
    typeof value === "string" && /^\d{4}-\d\d-\d\d[T ].*(Z|[+-]\d\d:\d\d)$/i.test(value);
  const date = isText ? new Date(value) : value;
  return date instanceof Date && !Number.isNaN(+date) ? date : undefined;
}
