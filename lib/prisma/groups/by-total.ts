import { present } from "../../core/errors.ts";
import { inParallel } from "../../core/in-parallel.ts";
import type { Period } from "../../groups/definition.ts";
import { compareNullsLast, type Found } from "../../groups/order.ts";
import { totalOf, type Total } from "../../groups/totals.ts";
import { columnOf } from "../../model/schema.ts";
import type { OrderPosition, Reading } from "../../store/groups.ts";
import { opposite } from "../../store/order.ts";
import type { Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { concurrencyOf } from "../client/delegate.ts";
import { rangesAfter, type IndexRange } from "../paging/keyset.ts";
import { orderByOf } from "../paging/order-by.ts";
import { orderByTotal } from "./aggregates.ts";
import { allPeriods, everyGroup } from "./every-group.ts";
import type { View } from "./view.ts";

/** Which totals a query wants, beside the cursor's. */
type Side = "any" | "same" | "beyond" | "sameOrBeyond";

/** Groups in the order of a total: takes the first from each period, and merges those. */
export async function readByTotal(
  view: View,
  reading: Reading,
  from: OrderPosition | undefined,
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
    range: IndexRange = { filter: {}, terms },
  ): Promise<Found[]> {
    const ties = orderByOf(table, range.terms);
    const beyond = direction === "asc" ? "gt" : "lt";
    const operator = { any: undefined, same: "equals", beyond, sameOrBeyond: `${beyond}e` }[side];
    const paging = { ...orderByTotal(view.definition, table, total, direction, ties), take: count };
    return view.groupsIn(
      period,
      range.filter,
      paging,
      operator ? [{ total, operator, value: from?.total }] : [],
    );
  }

  const steady = steadyTotal(table, total);
  const byTotal = (a: unknown, b: unknown) =>
    sign * compareNullsLast(total.order, steady(a), steady(b));
  const byPeriod = (a: Period, b: Period) => sign * compareNullsLast(order.period, a, b);
  // The sort is stable, and so keeps the database's order of the columns.
  const first = (groups: Found[]) =>
    groups
      .sort(
        (a, b) =>
          byTotal(totalOf(total, a.group), totalOf(total, b.group)) || byPeriod(a.period, b.period),
      )
      .slice(0, count);

  /** Reads every group of the period after `start`, and keeps the first of those on that side of the cursor. */
  async function sift(period: Period, side: Side, start?: Key): Promise<Found[]> {
    const isWanted = ({ group }: Found) =>
      !from || (isOn(side, byTotal(totalOf(total, group), from.total)) && !from.isOwn(group));
    let kept: Found[] = [];
    for await (const results of everyGroup(view, period, terms, start))
      kept = first([...kept, ...results.map((one) => view.toFound(period, one)).filter(isWanted)]);
    return kept;
  }

  async function ask(period: Period, side: Side, start?: Key): Promise<Found[]> {
    if (!start) return fetch(period, side);
    const ties: Found[][] = [];
    for await (const range of rangesAfter(model, table, terms, start))
      ties.push(await fetch(period, side, range));
    return ties.flat();
  }

  async function firstOf(period: Period): Promise<Found[]> {
    const read = isExact(table, total) ? ask : sift;
    if (!from) return read(period, "any");
    const side = byPeriod(period, from.period);
    if (side !== 0) return read(period, side > 0 ? "sameOrBeyond" : "beyond");
    return [...(await read(period, "same", from.key)), ...(await read(period, "beyond"))];
  }

  return first((await inParallel(concurrencyOf(model), await allPeriods(view), firstOf)).flat());
}

/** Floats that are added in another order give other last digits, so only the first 32 bits of such a total count. */
function steadyTotal(table: Table, total: Total): (value: unknown) => unknown {
  const isFloatSum =
    (total.of === "sum" || total.of === "avg") && columnOf(table, total.field).kind === "float";
  return (value) => {
    if (!isFloatSum || typeof value !== "number" || Math.abs(value) < 1e-290) return value;
    const step = 2 ** (Math.floor(Math.log2(Math.abs(value))) - 32);
    return Math.round(value / step) * step;
  };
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
