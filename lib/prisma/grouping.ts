import { present } from "../core/errors.ts";
import { asFields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { keyFields } from "../core/identity.ts";
import { zoneOfGiven } from "../engine/groups/given-groups.ts";
import { columnValues, type GroupOptions } from "../engine/groups/group-query.ts";
import type { GroupingOptions } from "../engine/groups/grouping-types.ts";
import { definitionOf, groupingOver, type RowsOfCall } from "../engine/groups/grouping.ts";
import type { Bucket } from "../groups/buckets.ts";
import { periodsFor, type DefinitionOptions } from "../groups/definition.ts";
import type { PartColumns } from "../groups/group-types.ts";
import { checkWhere } from "../model/arguments.ts";
import { factsOf, type ColumnsOf, type Model } from "../model/facts.ts";
import { onTop } from "./filters/write-filter.ts";
import type { Grouping } from "./grouping-types.ts";
import { PRISMA } from "./store/store.ts";
import { modelOf } from "./store/tables.ts";
import { readAsEach } from "./table/fine-times.ts";
import { byField, closed, nothing, orUnset } from "./table/where.ts";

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
  const made = groupingOver(rowsOfCall, model, identity, sources, groupingOptions);
  const definition = definitionOf(made);
  const { storage } = factsOf(model);
  // `where` has no client to ask, so a column is described by its part.
  const columns = definition.columns.map(({ field, part }) => ({
    field,
    part,
    description: storage[field] ?? { kind: part.kind },
  }));

  return {
    ...made,
    where(source: unknown, { timeZone = zoneOfGiven(source) }: GroupOptions = {}) {
      const fields = keyFields(definition.group, source);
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

const rowsOfCall: RowsOfCall = (db, { model: name, group }, where = {}) => {
  const { model, table } = modelOf(db, name);
  checkWhere(group.name, where);
  const store = PRISMA.storeOf(db, name);
  return { store, table, where: onTop(table, closed(table, asFields(where), model)) };
};
