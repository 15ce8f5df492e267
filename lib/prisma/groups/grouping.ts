import type { Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { keyFields } from "../../core/identity.ts";
import { toDatabase } from "../model/column.ts";
import { checkedList } from "../model/keys.ts";
import { equalTo, nothing } from "../model/where.ts";
import type { Bucket } from "./buckets.ts";
import type { ColumnsOf, Grouping, GroupingOptions, Model, Sources } from "./grouping-types.ts";
import { groupRows } from "./in-memory.ts";
import { calendarFor, periodOfKey, planGrouping, type PlanOptions } from "./plan.ts";
import { findGroups, pageGroups, type PageOptions, type QueryOptions } from "./query.ts";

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
  groupingOptions: PlanOptions = {},
): object {
  const plan = planGrouping(model, identity, sources, groupingOptions);
  const { group, columns, parts, bucket } = plan;

  const fieldsOf = (source: unknown) => keyFields(group, source);
  const findMany = async (db: object, keys: unknown, options: QueryOptions = {}) =>
    findGroups(plan, db, checkedList(group.name, keys).map(fieldsOf), options);

  return {
    findMany,
    find: async (db: object, key: unknown, options?: QueryOptions) =>
      (await findMany(db, [key], options))[0],
    page: (db: object, options: PageOptions = {}) => pageGroups(plan, db, options),
    from: (rows: Iterable<Fields>, { timeZone, order }: PageOptions = {}) =>
      groupRows(plan, rows, timeZone, order),

    where(source: unknown, { timeZone }: QueryOptions = {}) {
      const fields = fieldsOf(source);
      const periods = calendarFor(plan, timeZone);
      const period = periodOfKey(plan, periods, fields);
      if (period === undefined) return { [bucket!.column]: { in: [] } };
      const key = columns.map((column, at) => toDatabase(column, fields[parts[at]!]));
      if (key.includes(undefined)) return nothing(columns);
      return { ...equalTo(columns, key), ...periods?.filter(period) };
    },
  };
}
