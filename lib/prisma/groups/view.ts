import type { Fields } from "../../core/fields.ts";
import type { PageRequest } from "../paging/pager.ts";
import { columnFor } from "../table/column.ts";
import type { Key } from "../table/keys.ts";
import { modelOf } from "../table/table.ts";
import { checkWhere, narrowed, withEmptyOrClosed } from "../table/where.ts";
import type { Calendar } from "./calendar.ts";
import {
  columnValues,
  groupKey,
  periodsFor,
  type GroupDefinition,
  type Period,
} from "./definition.ts";
import { conditionsOf, havingOf, meetsAll, type Condition } from "./having.ts";
import type { Found } from "./order.ts";
import { totalsIn, totalsToSelect } from "./totals.ts";

/** The options of all of a grouping's methods. Each takes only some. */
export interface GroupOptions extends PageRequest {
  readonly where?: Fields | undefined;
  readonly timeZone?: string | undefined;
  readonly order?: unknown;
  readonly orderBy?: unknown;
  readonly having?: unknown;
  readonly maxBuckets?: number | undefined;
  readonly from?: unknown;
  readonly to?: unknown;
}

/** Where one group is. */
export interface GroupPosition {
  readonly period: Period;
  readonly key: Key;
}

export type View = ReturnType<typeof openView>;

const DEFAULT_MAX_BUCKETS = 1000;

/** One call's view of the table. All goes through Prisma's own methods, so extensions apply. */
export function openView(definition: GroupDefinition, db: object, options: GroupOptions) {
  const { model, table } = modelOf(db, definition.model);
  checkWhere(definition.group.name, options.where);
  const where = options.where && withEmptyOrClosed(table, options.where);
  const columns = definition.columns.map(({ field }) => columnFor(table.schema, table.name, field));
  const periods = periodsFor(definition, options.timeZone);
  const having = conditionsOf(definition, options.having);
  const totals = totalsToSelect(definition);
  const whereIn = (period: Period, filter: Fields) =>
    narrowed(model, where, periods.filter(period), filter);

  const totalsOfPeriod = (period: Period, filter: Fields = {}) =>
    model.aggregate({ ...totals, where: whereIn(period, filter) });
  const toFound = (period: Period, result: Fields): Found => ({
    period,
    group: { ...groupKey(definition, periods, period, result), ...totalsIn(definition, result) },
  });

  /** Prisma's results for the groups of one period that match `having` and `more`. */
  async function resultsIn(
    period: Period,
    filter: Fields,
    paging: Fields = {},
    more: readonly Condition[] = [],
  ): Promise<Fields[]> {
    const conditions = [...having, ...more];
    if (columns.length) {
      const by = columns.map(({ field }) => field);
      return model.groupBy({
        ...totals,
        ...paging,
        ...havingOf(definition, table, conditions),
        by,
        where: whereIn(period, filter),
      });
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
    maxBuckets: maxBucketsOf(definition, options),
    totalsOfPeriod,
    resultsIn,
    toFound,
    groupsIn: async (...args: Parameters<typeof resultsIn>) =>
      (await resultsIn(...args)).map((result) => toFound(args[0], result)),

    /** Undefined for a key that no group can have. */
    locate: (fields: Fields): GroupPosition | undefined => {
      const [period, key] = [periods.ofKey(fields), columnValues(definition, columns, fields)];
      return period === undefined || !key ? undefined : { period, key };
    },
  };
}

export function maxBucketsOf(definition: GroupDefinition, options: GroupOptions): number {
  return options.maxBuckets ?? definition.options.maxBuckets ?? DEFAULT_MAX_BUCKETS;
}

/** Every period from the first to the last. Throws past `max`, since each costs a query. */
export function periodsBetween(
  name: string,
  dated: Calendar,
  first: number,
  last: number,
  max: number,
): number[] {
  const all: number[] = [];
  for (let period = first; period <= last; period = dated.next(period)) {
    if (all.push(period) <= max) continue;
    throw new RangeError(
      `${name}: this range has more than ${max} buckets, and each takes a query. Narrow the range, use a longer bucket, or raise \`maxBuckets\`.`,
    );
  }
  return all;
}
