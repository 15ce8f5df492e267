import type { Fields } from "../../core/fields.ts";
import type { WriteRequest } from "../../finder/finder-types.ts";
import { purposeOf } from "../../finder/purpose.ts";
import { columnsOf, takenApart } from "../../store/conditions.ts";
import { allOf, anyOf, type Condition } from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import { foreignKeysOf } from "../../store/table/unique-keys.ts";
import { closedModel, isExempt, startAt } from "../hidden/reach.ts";
import { underVisibleParents } from "../hidden/url-parents.ts";
import { byFinder, byRule, byScope } from "../rows/allowed.ts";
import { askedOfOne } from "../rows/shape.ts";
import { hasRule, inheritsThrough, purposeOfParent } from "../rules/rules.ts";
import type { Visit } from "../visit.ts";

/** Something that a proposed row must meet. */
export interface Demand {
  readonly condition: Condition;
  /** The row's columns that it reads. A row that changes none of them is not asked. */
  readonly columns: readonly string[];
  /** It says only which rows a foreign key may name. */
  readonly isOfForeignKey: boolean;
}

type Bounds = Readonly<Record<"scope" | "rule" | "finder", Condition>>;

/** All that a row of this resource must meet, by the rule for this kind of write. */
export async function boundsOf(visit: Visit): Promise<Bounds> {
  const parents = await underVisibleParents(
    visit,
    startAt(visit.table),
    visit.target,
    askedOfOne(visit),
  );
  return {
    // No change may take a row out of its scope, or under a parent that its URL must not show.
    scope: takenApart(allOf(byScope(visit), parents)),
    rule: takenApart(await byRule(visit)),
    finder: takenApart(await byFinder(visit)),
  };
}

/** The demands that read a written column. The statement's own filter answers for the others. */
export async function demandsOf(
  visit: Visit,
  { scope, rule, finder }: Bounds,
  values: Fields,
  { mayLeave }: WriteRequest,
): Promise<Demand[]> {
  const { table } = visit;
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
      visit,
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
  visit: Visit,
  relation: string,
  parent: Table,
  written: readonly string[],
): Promise<Condition> {
  const { rules, table, context } = visit;
  const isRuled = hasRule(rules, parent);
  if (!isRuled && !isExempt(visit, { path: relation }))
    throw closedModel(visit, parent, `${table.name}.${written.join(" and ")} can't be set`);
  if (table.database.enforcesForeignKeys && !isRuled) return true;
  const intent = inheritsThrough(rules, table).includes(relation)
    ? purposeOfParent(rules, table, purposeOf(context))
    : "read";
  const visible = !isRuled || (await visit.allowedFor(parent, intent));
  return anyOf(
    { kind: "unrelated", name: relation },
    visible !== false && { kind: "related", name: relation, filter: visible },
  );
}
