import type { Fields } from "../../../core/fields.ts";
import type { WriteRequest } from "../../../resource/finder-types.ts";
import type { Table } from "../../table/table.ts";
import { any, columnsOf, type Condition } from "../condition.ts";
import { EVERY_ROW, filterOf } from "../filter-tree.ts";
import { foreignKeysOf } from "../hidden-keys.ts";
import { closedModel } from "../hidden/reach.ts";
import type { Rows } from "../rows.ts";
import { hasRule, inheritsThrough } from "../rules.ts";

/** Something that a proposed row must meet. */
export interface Demand {
  readonly condition: Condition;
  /** The row's columns that it reads. A row that changes none of them is not asked. */
  readonly columns: readonly string[];
  /** It says only which rows a foreign key may name. */
  readonly isOfForeignKey: boolean;
}

type Limits = Readonly<Record<"scope" | "rule" | "finder", Condition>>;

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

/** A foreign key is null or names a visible row. One that the rule inherits through names a writable row. */
async function allowedParents(
  { access, table, options }: Rows,
  relation: string,
  parent: Table,
  written: readonly string[],
): Promise<Condition> {
  const { rules } = access.setup;
  const isRuled = hasRule(rules, parent);
  if (!isRuled && !options.unfiltered?.includes(relation))
    throw closedModel(parent, `${table.name}.${written.join(" and ")} can't be set`);
  const isEnforced = !table.schema.emulatesRelations && table.schema.provider !== "mongodb";
  if (isEnforced && !isRuled) return true;
  const intent = inheritsThrough(rules, table).includes(relation) ? "write" : "read";
  const visible = isRuled ? await access.visible(parent, intent) : EVERY_ROW;
  return any(
    { kind: "unrelated", name: relation },
    visible !== null && { kind: "related", name: relation, filter: filterOf(parent, visible) },
  );
}
