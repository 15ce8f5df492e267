import type { DmmfModel, ModelIndex } from "../../generator/dmmf.ts";
import type { SchemaDescription } from "../../model/schema-description.ts";
import type { DataModel } from "../project/data-model.ts";
import type { Finding } from "./finding.ts";
import { lossOf } from "./precision.ts";

/** What makes a list slow. */
export function indexFindings({ datamodel, description }: DataModel): Finding[] {
  return datamodel.models.flatMap((model) => {
    const indexes = (datamodel.indexes ?? []).filter((index) => index.model === model.name);
    return [
      ...fineSortColumns(model, indexes, description.provider),
      ...unindexedForeignKeys(model, indexes, description),
    ];
  });
}

const indexedFieldNames = ({ fields }: ModelIndex) => fields.map(({ name }) => name);
const isUnique = ({ type }: ModelIndex) => type === "id" || type === "unique";

/** A list is likely to be sorted by a time that is indexed, or that Prisma sets. Keys have a finding of their own. */
function fineSortColumns(
  model: DmmfModel,
  indexes: readonly ModelIndex[],
  provider: string,
): Finding[] {
  const indexed = indexes.flatMap(indexedFieldNames);
  const keyed = indexes.filter(isUnique).flatMap(indexedFieldNames);
  return model.fields.flatMap((field) => {
    const { name } = field;
    const isLikely =
      indexed.includes(name) || field.isUpdatedAt || typeof field.default === "object";
    const loss =
      field.type === "DateTime" && isLikely && !keyed.includes(name) && lossOf(field, provider);
    // SQL Server's times are all that fine, so there would be nothing to change.
    if (!loss || provider === "sqlserver") return [];
    return {
      level: "warning",
      code: "fine-sort-column",
      model: model.name,
      problem: `"${name}" ${loss.what}. A list that is sorted by it takes more queries, and orders the rows of one millisecond by their key.`,
      fix: `${loss.fix}.`,
    };
  });
}

function unindexedForeignKeys(
  model: DmmfModel,
  indexes: readonly ModelIndex[],
  { provider, emulatesRelations }: SchemaDescription,
): Finding[] {
  // MySQL indexes every foreign key itself.
  if (provider === "mysql" && !emulatesRelations) return [];
  return model.fields.flatMap(({ type: parent, relationFromFields: columns = [] }) => {
    const serves = (index: ModelIndex) => {
      const leading = indexedFieldNames(index).slice(0, columns.length);
      const isEnough = leading.length === columns.length || isUnique(index);
      return (
        index.type !== "fulltext" && isEnough && leading.every((name) => columns.includes(name))
      );
    };
    if (!columns.length || indexes.some(serves)) return [];
    return {
      level: "warning",
      code: "unindexed-foreign-key",
      model: model.name,
      problem: `No index starts with ${columns.join(", ")}, so listing the rows of one ${parent} reads the whole table.`,
      fix: `Add @@index([${columns.join(", ")}]). If the list is sorted, put its columns after those.`,
    };
  });
}
