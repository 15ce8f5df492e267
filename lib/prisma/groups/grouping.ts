import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { keyFields } from "../../core/identity.ts";
import type { Bucket } from "../../groups/buckets.ts";
import {
  defineGrouping,
  groupKey,
  periodsFor,
  type DefinitionOptions,
} from "../../groups/definition.ts";
import type { PartColumns } from "../../groups/group-types.ts";
import { checkColumns, groupRows } from "../../groups/in-memory.ts";
import { factsOf, type ColumnsOf, type Model } from "../../model/facts.ts";
import { readAsEach } from "../table/fine-times.ts";
import { checkedList } from "../table/keys.ts";
import { byField, nothing, orUnset } from "../table/where.ts";
import { findGroups } from "./find-groups.ts";
import type { Grouping, GroupingOptions } from "./grouping-types.ts";
import { series } from "./series.ts";
import { pageGroups } from "./sorted-groups.ts";
import { columnValues, openView, type GroupOptions, type ModelGrouping } from "./view.ts";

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
  const { storage } = factsOf(model) ?? {};
  if (!storage)
    throw new TypeError(
      `${model.name}: grouping() takes a model's identity, as \`prisma generate\` writes it. To group an array, use groupsOf() from to-param/groups.`,
    );
  const definition = {
    ...defineGrouping(identity, sources, groupingOptions, storage),
    model: model.name,
  };
  const { group } = definition;
  // `where` has no client to ask, so a column is described by its part.
  const columns = definition.columns.map(({ field, part }) => ({
    field,
    part,
    description: storage[field] ?? { kind: part.kind },
    isListable: false,
  }));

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
      groupRows(definition, rows, options).map(({ group }) => group),

    keyOf(row: Fields, { timeZone }: GroupOptions = {}) {
      checkColumns(definition, row);
      const periods = periodsFor(definition, timeZone);
      return groupKey(definition, periods, periods.ofRow(row), row);
    },

    where(source: unknown, { timeZone }: GroupOptions = {}) {
      const fields = keyFields(group, source);
      const periods = periodsFor(definition, timeZone);
      const [period, key] = [periods.ofKey(fields), columnValues(definition, columns, fields)];
      if (period === undefined) return { [present(definition.bucket).column]: { in: [] } };
      return key
        ? orUnset(storage, {
            ...readAsEach(storage, byField(columns, key)),
            ...periods.filter(period),
          })
        : nothing(columns);
    },
  };
}

/** What `grouping` was given. */
export function definitionOf(made: object): ModelGrouping {
  return Object(made)["~definition"];
}
