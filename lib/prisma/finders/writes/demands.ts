import type { Fields } from "../../../core/fields.ts";
import type { Purpose, WriteRequest } from "../../../finder/finder-types.ts";
import { purposeOf } from "../../../finder/purpose.ts";
import type { Table } from "../../table/table.ts";
import { finderFilter } from "../access.ts";
import { any, columnsOf, conditionOf, type Condition } from "../condition.ts";
import { allOf, EVERY_ROW, filterOf } from "../filter-tree.ts";
import { foreignKeysOf } from "../hidden-keys.ts";
import { closedModel } from "../hidden/reach.ts";
import type { Rows } from "../rows.ts";
import { hasRule, inheritsThrough, purposeOfParent } from "../rules.ts";

/** Something that a proposed row must meet. */
export interface Demand {
  readonly condition: Condition;
  /** The row's columns that it reads. A row that changes none of them is not asked. */
  readonly columns: readonly string[];
  /** It says only which rows a foreign key may name. */
  readonly isOfForeignKey: boolean;
}

type Limits = Readonly<Record<"scope" | "rule" | "finder", Condition>>;

/** All that a row of this resource must meet, for the rule of one purpose. */
export async function limitsOf(rows: Rows, purpose?: Purpose): Promise<Limits> {
  const { access, table, options } = rows;
  return {
    // No change may take a row out of its scope, or under a parent that its URL must not show.
    scope: conditionOf(table, allOf(rows.scope, await rows.underVisibleParents())),
    rule: conditionOf(table, await access.visible(table, purpose)),
    finder: conditionOf(table, await finderFilter(access, table, options)),
  };
}

/** The demands that read a written column. The statement's own filter answers for the others. */
export async function demandsOf(
  rows: Rows,
  { scope, rule, finder }: Limits,
  values: Fields,
  { mayLeave }: WriteRequest,
): Promise<Demand[]> {
  const { table } = rows;
  const isWritten = (field: string) => field in values;
  const demands: Demand[] = (mayLeave ? [scope] : [scope, rule, finder])
    .map((condition) => ({
      condition,
      columns: columnsOf(table, condition),
      isOfForeignKey: false,
    }))
    .filter(({ columns }) => columns.some(isWritten));

  for (const { relation, model, fields } of foreignKeysOf(table)) {
    const isUnset = fields.some((field) => values[field] === null);
    if (isUnset || !fields.some(isWritten)) continue;
    const condition = await allowedParents(
      rows,
      relation,
      table.related(model),
      fields.filter(isWritten),
    );
    demands.push({ condition, columns: fields, isOfForeignKey: true });
  }
  return demands;
}

/** A foreign key is null or names a visible row. One that the rule for this write inherits through names a writable row. */
export async function allowedParents(
  { access, table, options }: Rows,
  relation: string,
  parent: Table,
  written: readonly string[],
): Promise<Condition> {
  const { rules } = access.setup;
  const isRuled = hasRule(rules, parent);
  if (!isRuled && !options.unfiltered?.includes(relation))
    throw closedModel(parent, `${table.name}.${written.join(" and ")} can't be set`);
  if (enforcesRelations(table) && !isRuled) return true;
  const intent = inheritsThrough(rules, table).includes(relation)
    ? purposeOfParent(rules, table, purposeOf(access.context))
    : "read";
  const visible = isRuled ? await access.visible(parent, intent) : EVERY_ROW;
  return any(
    { kind: "unrelated", name: relation },
    visible !== null && { kind: "related", name: relation, filter: filterOf(parent, visible) },
  );
}

/** Whether the database itself keeps a foreign key from naming a missing row. */
export function enforcesRelations({ schema }: Table): boolean {
  return !schema.emulatesRelations && schema.provider !== "mongodb";
}
