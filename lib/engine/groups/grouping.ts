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
import { checkColumns, groupRows } from "../../groups/in-memory.ts";
import { orderOf } from "../../groups/order.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import { factsOf, type Model, type ModelFacts } from "../../model/facts.ts";
import type { Filter } from "../../store/filter.ts";
import type { Store } from "../../store/store.ts";
import { checkedList } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { pager } from "../paging/pager.ts";
import { findGroups, groupQueryOf, type GroupOptions, type ModelGrouping } from "./group-query.ts";
import { series } from "./series.ts";
import { sortedGroups } from "./sorted-groups.ts";

/** How a data layer opens the rows that one call of a grouping's method names, by its client and its `where`. */
export type RowsOfCall = (
  db: object,
  definition: ModelGrouping,
  where: unknown,
) => { readonly store: Store; readonly table: Table; readonly where: Filter };

const PAGE_OPTIONS = [
  "where",
  "timeZone",
  "order",
  "orderBy",
  "having",
  "maxBuckets",
  "after",
  "before",
  "take",
];

/** The methods of a grouping that are the same for every data layer. */
export function groupingOver(
  rowsOfCall: RowsOfCall,
  model: Model,
  identity: AnyIdentity,
  sources: Readonly<Record<string, string | Bucket>>,
  groupingOptions: DefinitionOptions,
) {
  const facts: ModelFacts | undefined = factsOf(model);
  if (!facts?.storage)
    throw new TypeError(
      `${model.name}: grouping() takes a model's identity, as \`prisma generate\` writes it. To group an array, use groupsOf() from to-param/groups.`,
    );
  const definition = {
    ...defineGrouping(identity, sources, groupingOptions, facts.storage),
    facts,
    model: model.name,
  };
  const { group } = definition;

  function open(db: object, options: GroupOptions) {
    const { store, ...rows } = rowsOfCall(db, definition, options.where);
    return { store, query: groupQueryOf(definition, rows, options) };
  }

  async function findMany(db: object, keys: unknown, { where, timeZone }: GroupOptions = {}) {
    const fields = checkedList(group.name, keys).map((source) => keyFields(group, source));
    const { store, query } = open(db, { where, timeZone });
    return findGroups(store, query, fields);
  }

  return {
    "~definition": definition,
    findMany,
    find: async (db: object, key: unknown, options?: GroupOptions) =>
      (await findMany(db, [key], options))[0],
    from: (rows: Iterable<Fields>, options: GroupOptions = {}) =>
      groupRows(definition, rows, options).map(({ group }) => group),

    async page(db: object, options: GroupOptions = {}) {
      refuseUnknown(group.name, options, PAGE_OPTIONS);
      const { store, query } = open(db, options);
      return pager(sortedGroups(store, query, orderOf(definition, options)), options)();
    },

    series: (source: object, options: GroupOptions = {}) =>
      series(definition, source, options, () => {
        const { store, query } = open(source, options);
        return store.group(query);
      }),

    keyOf(row: Fields, { timeZone }: GroupOptions = {}) {
      checkColumns(definition, row);
      const periods = periodsFor(definition, timeZone);
      return groupKey(definition, periods, periods.ofRow(row), row);
    },
  };
}

/** What `grouping` was given. */
export function definitionOf(made: object): ModelGrouping {
  return Object(made)["~definition"];
}
