import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { keyFields } from "../../core/identity.ts";
import type { ColumnsOf, Model } from "../../model/facts.ts";
import { checkedList } from "../table/keys.ts";
import { equalTo, nothing } from "../table/where.ts";
import type { Bucket } from "./buckets.ts";
import {
  columnValues,
  groupKey,
  periodsFor,
  defineGrouping,
  type DefinitionOptions,
  type GroupDefinition,
} from "./definition.ts";
import { findGroups } from "./find-groups.ts";
import type { Grouping, GroupingOptions, PartColumns } from "./grouping-types.ts";
import { checkColumns, groupRows } from "./in-memory.ts";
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
  const From extends PartColumns<ColumnsOf<M>, I["parts"]>,
  const Options extends GroupingOptions<ColumnsOf<M>> = {},
>(model: M, identity: I, sources: From, options?: Options): Grouping<M, I, From, Options>;
export function grouping(
  model: Model,
  identity: AnyIdentity,
  sources: Readonly<Record<string, string | Bucket>>,
  groupingOptions: DefinitionOptions = {},
): object {
  const definition = defineGrouping(model, identity, sources, groupingOptions);
  const { group } = definition;

  async function findMany(db: object, keys: unknown, { where, timeZone }: GroupOptions = {}) {
    const fields = checkedList(group.name, keys).map((source) => keyFields(group, source));
    return findGroups(openView(definition, db, { where, timeZone }), fields);
  }

  return {
    "~definition": definition,
    findMany,
    find: async (db: object, key: unknown, options?: GroupOptions) =>
      (await findMany(db, [key], options))[0],
    page: (db: object, options: GroupOptions = {}) => pageGroups(definition, db, options),
    series: (source: object, options: GroupOptions = {}) => series(definition, source, options),
    from: (rows: Iterable<Fields>, options: GroupOptions = {}) =>
      groupRows(definition, rows, options),

    keyOf(row: Fields, { timeZone }: GroupOptions = {}) {
      checkColumns(definition, row);
      const periods = periodsFor(definition, timeZone);
      return groupKey(definition, periods, periods.ofRow(row), row);
    },

    where(source: unknown, { timeZone }: GroupOptions = {}) {
      const fields = keyFields(group, source);
      const periods = periodsFor(definition, timeZone);
      const [period, key] = [
        periods.ofKey(fields),
        columnValues(definition, definition.columns, fields),
      ];
      if (period === undefined) return { [present(definition.bucket).column]: { in: [] } };
      return key
        ? { ...equalTo(definition.columns, key), ...periods.filter(period) }
        : nothing(definition.columns);
    },
  };
}

/** What `grouping` was given. */
export function definitionOf(made: object): GroupDefinition {
  return Object(made)["~definition"];
}
