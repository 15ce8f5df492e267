import type { Fields } from "../../core/fields.ts";
import type { Calendar } from "../../groups/calendar.ts";
import {
  groupKey,
  periodsFor,
  type GroupDefinition,
  type Period,
} from "../../groups/definition.ts";
import { conditionsOf, meetsAll, type Condition } from "../../groups/having.ts";
import type { Found, GroupOrder } from "../../groups/order.ts";
import { checkWhere } from "../../model/arguments.ts";
import type { PageRequest } from "../paging/pager.ts";
import type { Term } from "../paging/terms.ts";
import { columnFor, toDatabase, type Column } from "../table/column.ts";
import type { Key } from "../table/keys.ts";
import { readLimits } from "../table/limits.ts";
import { takingLongFilters } from "../table/long-filters.ts";
import { modelOf } from "../table/table.ts";
import { closed, narrowed, orUnset } from "../table/where.ts";
import { havingOf, refuseUnset, totalsIn, totalsToSelect } from "./aggregates.ts";
import { refuseShiftedTimes, restoreFractions } from "./misreads.ts";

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

/** A grouping of one model's rows. */
export interface ModelGrouping extends GroupDefinition {
  readonly model: string;
}

/** Where one group is. */
export interface GroupPosition {
  readonly period: Period;
  readonly key: Key;
}

/** An order of groups, in the direction that one page reads it. */
export interface Reading {
  readonly order: GroupOrder;
  readonly terms: readonly Term[];
  readonly isBackwards: boolean;
}

export type View = ReturnType<typeof openView>;

const DEFAULT_MAX_BUCKETS = 1000;

/** One call's view of the table. All goes through Prisma's own methods, so extensions apply. */
export function openView(definition: ModelGrouping, db: object, options: GroupOptions) {
  const { model: own, table } = modelOf(db, definition.model);
  const model = takingLongFilters(own, table);
  checkWhere(definition.group.name, options.where);
  const where = closed(table, options.where ?? {}, model);
  const columns = definition.columns.map(({ field }) => columnFor(table.schema, table.name, field));
  const periods = periodsFor(definition, options.timeZone);
  const having = conditionsOf(definition, options.having);
  const totals = totalsToSelect(definition, table);
  const whereIn = (period: Period, filter: Fields) =>
    narrowed(model, where, orUnset(table.columns, periods.filter(period)), filter);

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
    more: readonly Condition[] = [],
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
    if (all.push(period) > max) throw tooManyBuckets(name, max);
  }
  return all;
}

export function tooManyBuckets(name: string, max: number): RangeError {
  return new RangeError(
    `${name}: this range has more than ${max} buckets, and each takes a query. Narrow the range, use a longer bucket, or raise \`maxBuckets\`.`,
  );
}

/** The values of a key's plain parts, as Prisma wants them for these columns. Null if one can't hold its value. */
export function columnValues(
  { parts }: GroupDefinition,
  columns: readonly Column[],
  key: Fields,
): Key | null {
  const values = columns.map((column, at) => toDatabase(column, key[parts[at] ?? ""]));
  return values.includes(undefined) ? null : values;
}
