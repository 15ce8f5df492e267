import { present } from "../../core/errors.ts";
import { asFields } from "../../core/fields.ts";
import { columnOf } from "../../model/schema.ts";
import { concurrencyOf, inParallel } from "../client/in-parallel.ts";
import { rangesAfter, type Range } from "../paging/keyset.ts";
import { opposite, orderByOf } from "../paging/terms.ts";
import type { Table } from "../table/table.ts";
import type { Period } from "./definition.ts";
import { inPrismaTerms } from "./having.ts";
import { compareFound, compareNullsLast, type Found, type Reading } from "./order.ts";
import { totalOf, type Total } from "./totals.ts";
import { periodsBetween, type GroupPosition, type View } from "./view.ts";

/** A group's place in an order by a total. */
export interface TotalPosition extends GroupPosition {
  readonly total: unknown;
}

/** Which totals a query wants, beside the cursor's. */
type Side = "any" | "same" | "beyond" | "sameOrBeyond";

/** Groups in the order of a total: takes the first from each period, and merges those. */
export async function readByTotal(
  view: View,
  reading: Reading,
  from: TotalPosition | undefined,
  count: number,
): Promise<Found[]> {
  const { model, table } = view;
  const { order, terms, isBackwards } = reading;
  const total = present(order.total);
  const sign = isBackwards ? -1 : 1;
  const direction = isBackwards ? opposite(total.order) : total.order;

  async function fetch(
    period: Period,
    side: Side,
    range: Range = { filter: {}, terms },
  ): Promise<Found[]> {
    const orderBy = orderByOf(table, range.terms);
    if (!isExact(table, total)) {
      const all = await view.groupsIn(period, range.filter, { orderBy });
      if (!from) return all;
      return all.filter(({ group }) =>
        isOn(side, sign * compareNullsLast(total.order, totalOf(total, group), from.total)),
      );
    }
    const beyond = direction === "asc" ? "gt" : "lt";
    const operator = { any: undefined, same: "equals", beyond, sameOrBeyond: `${beyond}e` }[side];
    const { aggregate, field } = inPrismaTerms(view.definition, table, total);
    const paging = { orderBy: [{ [aggregate]: { [field]: direction } }, ...orderBy], take: count };
    return view.groupsIn(
      period,
      range.filter,
      paging,
      operator ? [{ total, operator, value: from?.total }] : [],
    );
  }

  async function firstOf(period: Period): Promise<Found[]> {
    if (!from) return fetch(period, "any");
    const side = sign * compareNullsLast(order.period, period, from.period);
    if (side !== 0) return fetch(period, side > 0 ? "sameOrBeyond" : "beyond");
    const ties: Found[][] = [];
    for await (const range of rangesAfter(model, table, terms, from.key))
      ties.push(await fetch(period, "same", range));
    return [...ties.flat(), ...(await fetch(period, "beyond"))];
  }

  const found = await inParallel(concurrencyOf(model), await allPeriods(view), firstOf);
  // The sort is stable, and so keeps the database's order of the columns.
  return found
    .flat()
    .sort((a, b) => sign * compareFound(order, a, b))
    .slice(0, count);
}

function isOn(side: Side, difference: number): boolean {
  return {
    any: true,
    same: difference === 0,
    beyond: difference > 0,
    sameOrBeyond: difference >= 0,
  }[side];
}

/**
 * Whether the database can be given the total back, and finds it equal. An average or a sum of floats
 * is rounded on the way, and `groupBy` can't place a null. Those are sorted here instead.
 */
function isExact(table: Table, total: Total): boolean {
  if (total.of === "count") return true;
  const { kind, nullable } = columnOf(table, total.field);
  const isWhole =
    kind === "int" ||
    kind === "bigint" ||
    (kind === "decimal" && table.schema.provider !== "sqlite");
  return total.of !== "avg" && isWhole && !nullable;
}

async function allPeriods({
  definition,
  model,
  table,
  where,
  periods: { dated },
  maxBuckets,
}: View): Promise<Period[]> {
  if (!dated) return [null];
  const asked = { [dated.column]: true };
  const ends = await model.aggregate({ where, _min: asked, _max: asked });
  const [first, last] = [ends._min, ends._max].map((end) => asFields(end)[dated.column]);
  const between =
    first instanceof Date && last instanceof Date
      ? periodsBetween(
          definition.group.name,
          dated,
          dated.periodOf(first),
          dated.periodOf(last),
          maxBuckets,
        )
      : [];
  return table.columns[dated.column]?.nullable ? [...between, null] : between;
}
