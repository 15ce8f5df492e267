import type { FinderContext, FinderParent } from "../../finder/finder-types.ts";
import type { RelationDescription } from "../../model/schema-description.ts";
import { along, needsAt } from "../../routes/needs.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import type { GroupQuery } from "../../store/groups.ts";
import type { Table } from "../../store/table/table.ts";
import { startAt } from "../hidden/reach.ts";
import { underVisibleParents } from "../hidden/url-parents.ts";
import { byCaller, byFinder, byRule } from "../rows/allowed.ts";
import type { OpenedFinder } from "../setup.ts";
import { openVisit, type Visit } from "../visit.ts";
import { groupQueryOf, type GroupOptions, type ModelGrouping } from "./group-query.ts";

/** A visit to a finder of groups. The rule of their model says which rows are counted. */
export interface GroupVisit extends Visit {
  readonly definition: ModelGrouping;
  readonly timeZone: string | undefined;
  /** The route's parents, as the model's own columns and relations lead to them. */
  readonly parentsOfRows: readonly FinderParent[];
  /** Whether a filter on the rows can reach the parent. If not, each parent is read under its rule. */
  readonly isRelated: boolean;
}

export async function openGroupVisit(
  finder: OpenedFinder,
  definition: ModelGrouping,
  given: FinderContext,
): Promise<GroupVisit> {
  const visit = await openVisit(finder, given);
  const { table, target, options, context } = visit;
  const { timeZone } = options;
  const parentsOfRows = asParentsOfRows(table, definition, target.parents);
  return {
    ...visit,
    definition,
    timeZone: typeof timeZone === "function" ? await timeZone(context) : timeZone,
    parentsOfRows,
    isRelated: Object.hasOwn(table.relations, parentsOfRows[0]?.through[0] ?? ""),
  };
}

/** The rows that are counted. A `scope` is in the groups' keys already. */
export async function countedRows(visit: GroupVisit, where?: unknown): Promise<Filter> {
  const { table, target, parentsOfRows, isRelated } = visit;
  const rows = allOf(await byRule(visit), await byFinder(visit), await byCaller(visit, where));
  const [parent] = target.parents;
  if (!parent || !isRelated) return rows;
  const needs = along(parentsOfRows[0]?.through ?? [], needsAt(target.needs, parent.through));
  return allOf(
    rows,
    await underVisibleParents(visit, startAt(table), { parents: parentsOfRows, needs }),
  );
}

/** The groups of some of the visit's rows. */
export function groupsAmong(
  { definition, table, timeZone }: GroupVisit,
  where: Filter,
  options?: GroupOptions,
): GroupQuery {
  return groupQueryOf(definition, { table, where }, { ...options, timeZone });
}

export function columnOfPart({ columns, parts }: ModelGrouping, part: string): string {
  return columns[parts.indexOf(part)]?.field ?? part;
}

function asParentsOfRows(
  table: Table,
  definition: ModelGrouping,
  [parent, ...higher]: readonly FinderParent[],
): FinderParent[] {
  if (!parent) return [];
  const fields = Object.fromEntries(
    Object.entries(parent.fields).map(([part, there]) => [columnOfPart(definition, part), there]),
  );
  const holdsThem = ({ model, foreignKey = {} }: RelationDescription) =>
    model === parent.identity.name &&
    Object.entries(fields).every(([column, there]) => foreignKey[there] === column);
  const [relation] = Object.entries(table.relations).find(([, one]) => holdsThem(one)) ?? [];
  return [{ ...parent, fields, through: relation ? [relation] : parent.through }, ...higher];
}
