import type { Fields } from "../../core/fields.ts";
import { nativeNulls, type Term } from "../../store/order.ts";
import type { Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import { nextMillisecond, readAs } from "../table/fine-times.ts";
import { orUnset } from "../table/where.ts";
import { enumOrder } from "./enum-order.ts";

/** Some rows that follow each other, and the order to read them in. */
export interface IndexRange {
  readonly filter: Fields;
  readonly terms: readonly Term[];
}

/**
 * The ranges that follow a position, nearest first: `a = 1 AND b > 9`, then `a > 1`. Each is one
 * range of an index, which their `OR` is not, and a page seldom needs more than the first.
 */
export async function* rangesAfter(
  model: Delegate,
  table: Table,
  terms: readonly Term[],
  from: Key | undefined,
): AsyncGenerator<IndexRange> {
  if (!from) return yield* allRanges(table, terms);
  for (const [at, term] of [...terms.entries()].reverse()) {
    const range = (condition: unknown) => ({
      filter: orUnset(table.columns, {
        ...sameAs(terms.slice(0, at), from),
        [term.column.field]: condition,
      }),
      terms: pinned(terms, at),
    });
    if (from[at] === null) {
      if (term.nulls === "first") yield range({ not: null });
      continue;
    }
    const beyond = await conditionBeyond(model, table, term, from[at]);
    if (beyond) yield range(beyond);
    if (term.nulls === "last") yield range(null);
  }
}

/** Nulls that an index holds at the other end are read apart from the values. */
function allRanges(table: Table, terms: readonly Term[]): IndexRange[] {
  const [first] = terms;
  if (!first?.nulls || first.nulls === nativeNulls(table, first.order))
    return [{ filter: {}, terms }];
  const conditions = first.nulls === "first" ? [null, { not: null }] : [{ not: null }, null];
  return conditions.map((condition) => ({
    filter: orUnset(table.columns, { [first.column.field]: condition }),
    terms: pinned(terms, 0),
  }));
}

/** The order of a range whose terms before `at` have one value each, and whose term at it has no mixed nulls. */
function pinned(terms: readonly Term[], at: number): Term[] {
  return terms.flatMap((term, place) => {
    // One millisecond holds many stored values, and they must not decide the order.
    if (place < at && term.isFine) return [];
    return place <= at ? { ...term, nulls: undefined } : term;
  });
}

/** The rows that tie with these values. A whole millisecond counts as one value. */
export function sameAs(terms: readonly Term[], values: Key): Fields {
  const conditions = terms.map(({ column, isFine }, at) => [
    column.field,
    isFine ? readAs(column.description, values[at]) : values[at],
  ]);
  return Object.fromEntries(conditions);
}

/** Prisma has no `gt` for booleans and enums, so the later values are listed. */
async function conditionBeyond(
  model: Delegate,
  table: Table,
  term: Term,
  value: unknown,
): Promise<Fields | undefined> {
  const {
    column: { description },
    order,
  } = term;
  if (description.kind === "boolean")
    return value === (order === "desc") ? { equals: !value } : undefined;
  if (description.enum) {
    const members = await enumOrder(model.$parent, table.schema, description);
    const at = members.indexOf(String(value));
    const later = order === "asc" ? members.slice(at + 1) : members.slice(0, Math.max(at, 0));
    return later.length ? { in: later } : undefined;
  }
  // To MongoDB, null is less than any value.
  if (order === "desc") return { lt: value, ...(description.mayBeUnset && { not: null }) };
  if (!term.isFine || !(value instanceof Date)) return { gt: value };
  const next = nextMillisecond(description, value);
  return next && { gte: next };
}
