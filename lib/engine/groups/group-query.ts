import type { Fields } from "../../core/fields.ts";
import { periodsFor, type GroupDefinition } from "../../groups/definition.ts";
import { comparisonsOf } from "../../groups/having.ts";
import type { ModelFacts } from "../../model/facts.ts";
import type { GroupPosition, GroupQuery } from "../../store/groups.ts";
import type { Store } from "../../store/store.ts";
import { toDatabase, type Column } from "../../store/table/column.ts";
import type { Key } from "../../store/table/keys.ts";
import type { PageRequest } from "../paging/pager.ts";

/** The options of all of a grouping's methods. Each takes only some. */
export interface GroupOptions extends PageRequest {
  readonly where?: unknown;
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
  readonly facts: ModelFacts;
}

const DEFAULT_MAX_BUCKETS = 1000;

/** What a Store is asked, for the groups of these rows. */
export function groupQueryOf(
  definition: GroupDefinition,
  { table, where }: Pick<GroupQuery, "table" | "where">,
  options: GroupOptions,
): GroupQuery {
  return {
    table,
    where,
    definition,
    columns: definition.columns.map(({ field }) => table.column(field)),
    periods: periodsFor(definition, options.timeZone),
    having: comparisonsOf(definition, options.having),
    maxBuckets: maxBucketsOf(definition, options),
  };
}

/** Undefined for a key that no group can have. */
export function positionOfGroup(
  { definition, columns, periods }: GroupQuery,
  key: Fields,
): GroupPosition | undefined {
  const [period, values] = [periods.ofKey(key), columnValues(definition, columns, key)];
  return period === undefined || !values ? undefined : { period, key: values };
}

/** One entry for each key, with null for a group that has no rows. */
export function findGroups(store: Store, query: GroupQuery, keys: readonly Fields[]) {
  return store.group(query).find(keys.map((key) => positionOfGroup(query, key)));
}

export function maxBucketsOf(definition: GroupDefinition, options: GroupOptions): number {
  return options.maxBuckets ?? definition.options.maxBuckets ?? DEFAULT_MAX_BUCKETS;
}

/** The values of a key's plain parts, as a Store takes them for these columns. Null if one can't hold its value. */
export function columnValues(
  { parts }: GroupDefinition,
  columns: readonly Column[],
  key: Fields,
): Key | null {
  const values = columns.map((column, at) => toDatabase(column, key[parts[at] ?? ""]));
  return values.includes(undefined) ? null : values;
}
