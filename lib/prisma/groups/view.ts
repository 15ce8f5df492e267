import type { Fields } from "../../core/fields.ts";
import { groupKey, type Period } from "../../groups/definition.ts";
import { meetsAll, type Comparison } from "../../groups/having.ts";
import type { Found } from "../../groups/order.ts";
import { allOf } from "../../store/filter.ts";
import type { GroupQuery } from "../../store/groups.ts";
import type { Delegate } from "../client/delegate.ts";
import { appFilter } from "../filters/read-filter.ts";
import { whereOf } from "../filters/write-filter.ts";
import { readLimits } from "../table/limits.ts";
import { narrowed, orUnset } from "../table/where.ts";
import { havingOf, refuseUnset, totalsIn, totalsToSelect } from "./aggregates.ts";
import { refuseShiftedTimes, restoreFractions } from "./misreads.ts";

export type View = ReturnType<typeof openView>;

/** One call's view of the table. All goes through Prisma's own methods, so extensions apply. */
export function openView(model: Delegate, query: GroupQuery) {
  const { table, definition, columns, periods, having } = query;
  const rowsIn = (period: Period) => orUnset(table.columns, periods.filter(period));
  const inPeriod = query.period === undefined || appFilter(table, rowsIn(query.period));
  const where = whereOf(model, table, allOf(query.where, inPeriod));
  const totals = totalsToSelect(definition, table);
  const whereIn = (period: Period, filter: Fields) =>
    narrowed(model, where, rowsIn(period), filter);

  let checked: Promise<void> | undefined;
  let checkedZone: Promise<void> | undefined;
  const checkZone = () => (checkedZone ??= refuseShiftedTimes(model, table, definition));

  async function totalsOfPeriod(period: Period, filter: Fields = {}): Promise<Fields> {
    await checkZone();
    return model.aggregate({ ...totals, where: whereIn(period, filter) });
  }
  const toFound = (period: Period, result: Fields): Found => ({
    period,
    group: { ...groupKey(definition, periods, period, result), ...totalsIn(definition, result) },
  });

  /** Prisma's results for the groups of one period that match `having` and `more`. */
  async function resultsIn(
    period: Period,
    filter: Fields,
    paging: Fields = {},
    more: readonly Comparison[] = [],
  ): Promise<Fields[]> {
    const conditions = [...having, ...more];
    if (columns.length) {
      const by = columns.map(({ field }) => field);
      await checkZone();
      await (checked ??= refuseUnset(model, table, by, where));
      const groupBy = (among: Fields, args: Fields) =>
        model.groupBy({ ...args, by, where: whereIn(period, among) });
      const results = await groupBy(filter, {
        ...totals,
        ...paging,
        ...havingOf(definition, table, conditions),
      });
      const limits = readLimits(model, table, { where });
      await restoreFractions({ model, table, columns }, results, limits, groupBy);
      return results;
    }
    const whole = await totalsOfPeriod(period, filter);
    const group = totalsIn(definition, whole);
    return group.count && meetsAll(conditions, group) ? [whole] : [];
  }

  return {
    definition,
    model,
    table,
    where,
    columns,
    periods,
    maxBuckets: query.maxBuckets,
    totalsOfPeriod,
    resultsIn,
    toFound,
    groupsIn: async (...args: Parameters<typeof resultsIn>) =>
      (await resultsIn(...args)).map((result) => toFound(args[0], result)),
  };
}
