import type { WriteRequest } from "../../../resource/finder-types.ts";
import type { Table } from "../../table/table.ts";
import type { Access } from "../access.ts";
import { any, columnsOf, conditionOf, type Condition } from "../condition.ts";
import { leadingTo } from "../filter-tree.ts";
import { foreignKeysOf } from "../hidden-keys.ts";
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
  access: Access,
  table: Table,
  { scope, rule, finder }: Limits,
  written: readonly string[],
  { mayLeave }: WriteRequest,
): Promise<Demand[]> {
  const isWritten = (field: string) => written.includes(field);
  const demands: Demand[] = (mayLeave ? [scope] : [scope, rule, finder])
    .map((condition) => ({
      condition,
      columns: columnsOf(table, condition),
      isOfForeignKey: false,
    }))
    .filter(({ columns }) => columns.some(isWritten));

  for (const { relation, model, fields } of foreignKeysOf(table)) {
    if (!fields.some(isWritten)) continue;
    const condition = await allowedParents(access, table, relation, table.related(model));
    demands.push({ condition, columns: fields, isOfForeignKey: true });
  }
  return demands;
}

/** A foreign key is null or names a visible row. One that the rule inherits through names a writable row. */
async function allowedParents(access: Access, table: Table, relation: string, parent: Table) {
  const { rules } = access.setup;
  const isEnforced = !table.schema.emulatesRelations && table.schema.provider !== "mongodb";
  if (isEnforced && !hasRule(rules, parent)) return true;
  const intent = inheritsThrough(rules, table).includes(relation) ? "write" : "read";
  const visible = await access.visible(parent, intent);
  return any(
    { kind: "unrelated", name: relation },
    conditionOf(table, visible && leadingTo([relation], visible)),
  );
}
