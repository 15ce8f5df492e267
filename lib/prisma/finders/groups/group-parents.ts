import type { FinderParent } from "../../../finder/finder-types.ts";
import type { RelationDescription } from "../../../model/schema-description.ts";
import type { ModelGrouping } from "../../groups/view.ts";
import type { Table } from "../../table/table.ts";

export function columnOfPart({ columns, parts }: ModelGrouping, part: string): string {
  return columns[parts.indexOf(part)]?.field ?? part;
}

/** The same parents, as the model's own columns and relations lead to them. */
export function parentsOfRows(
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
