import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { keyFields } from "../../core/identity.ts";
import { checkedList } from "../model/keys.ts";
import { equalTo, nothing } from "../model/where.ts";
import type { Bucket } from "./buckets.ts";
import { findGroups } from "./find-groups.ts";
import type { ColumnsOf, Grouping, GroupingOptions, Model, Sources } from "./grouping-types.ts";
import { checkColumns, groupRows } from "./in-memory.ts";
import { columnValues, groupKey, periodsFor, planGrouping, type GroupPlanOptions } from "./plan.ts";
import { series } from "./series.ts";
import { pageGroups } from "./sorted-groups.ts";
import { openView, type GroupOptions } from "./view.ts";

/**
 * Gives the results of a GROUP BY an identity, so that they can be paged, linked and found again.
 *
 * @example
 * ```ts
 * import { Event } from "@/generated/identities";
 *
 * const EventGroup = identity("EventGroup", { source: part.string(), date: part.date() });
 * const eventGroups = grouping(Event, EventGroup, { source: "source", date: day("occurredAt") });
 * ```
 */
export function grouping<
  M extends Model,
  I extends AnyIdentity,
  const From extends Sources<ColumnsOf<M>, I["parts"]>,
  const Options extends GroupingOptions<ColumnsOf<M>> = {},
>(model: M, identity: I, sources: From, options?: Options): Grouping<M, I, From, Options>;
export function grouping(
  model: Model,
  identity: AnyIdentity,
  sources: Readonly<Record<string, string | Bucket>>,
  groupingOptions: GroupPlanOptions = {},
): object {
  const plan = planGrouping(model, identity, sources, groupingOptions);
  const { group } = plan;

  async function findMany(db: object, keys: unknown, { where, timeZone }: GroupOptions = {}) {
    const fields = checkedList(group.name, keys).map((source) => keyFields(group, source));
    return findGroups(openView(plan, db, { where, timeZone }), fields);
  }

  return {
    "~plan": plan,
    findMany,
    find: async (db: object, key: unknown, options?: GroupOptions) =>
      (await findMany(db, [key], options))[0],
    page: (db: object, options: GroupOptions = {}) => pageGroups(plan, db, options),
    series: (source: object, options: GroupOptions = {}) => series(plan, source, options),
    from: (rows: Iterable<Fields>, options: GroupOptions = {}) => groupRows(plan, rows, options),

    keyOf(row: Fields, { timeZone }: GroupOptions = {}) {
      checkColumns(plan, row);
      const periods = periodsFor(plan, timeZone);
      return groupKey(plan, periods, periods.ofRow(row), row);
    },

    where(source: unknown, { timeZone }: GroupOptions = {}) {
      const fields = keyFields(group, source);
      const periods = periodsFor(plan, timeZone);
      const [period, key] = [periods.ofKey(fields), columnValues(plan, plan.columns, fields)];
      if (period === undefined) return { [present(plan.bucket).column]: { in: [] } };
      return key
        ? { ...equalTo(plan.columns, key), ...periods.filter(period) }
        : nothing(plan.columns);
    },
  };
}
