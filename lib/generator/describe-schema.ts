import { present } from "../core/errors.ts";
import {
  describeKeys,
  type Advice,
  type DeclaredKey,
  type Warning,
} from "../model/describe-keys.ts";
import { GENERATED_FORMAT } from "../model/generated-format.ts";
import type {
  ColumnDescription,
  ModelDescription,
  RelationDescription,
  SchemaDescription,
} from "../model/schema-description.ts";
import { readAnnotation } from "./annotation.ts";
import { describeColumn } from "./describe-column.ts";
import type { Datamodel, DmmfField, DmmfModel, GeneratorOptions, ModelIndex } from "./dmmf.ts";
import { describeCondition, statedConditions, type StatedCondition } from "./index-conditions.ts";
import { secondaryIndexes, uniqueIndexNames } from "./index-names.ts";

/** Throws on a mistaken annotation. A model that can have no identity is only a warning. */
export function describeSchema({
  dmmf: { datamodel },
  datasources,
  datamodel: text = "",
}: Omit<GeneratorOptions, "generator">) {
  const activeProvider = datasources[0]?.activeProvider ?? "";
  const provider = activeProvider === "postgres" ? "postgresql" : activeProvider;
  const warnings: Warning[] = [];
  const widths = relationWidths(datamodel);
  const indexes = new Map(datamodel.models.map(({ name }): [string, ModelIndex[]] => [name, []]));
  for (const index of datamodel.indexes ?? []) indexes.get(index.model)?.push(index);
  const stated = statedConditions(text);
  const enums = Object.fromEntries(
    datamodel.enums.map(({ name, dbName, values }) => [
      name,
      {
        dbName: dbName ?? name,
        members: Object.fromEntries(values.map((one) => [one.name, one.dbName ?? one.name])),
      },
    ]),
  );
  const schema: SchemaDescription = {
    format: GENERATED_FORMAT,
    provider,
    // Prisma gives a generator this setting only in the schema's text.
    ...(/^\s*relationMode\s*=\s*"prisma"/m.test(text) && { emulatesRelations: true }),
    enums,
    models: Object.fromEntries(
      datamodel.models.map((model) => {
        const warn = (advice: Advice) => warnings.push({ model: model.name, ...advice });
        const described = describeModel(
          model,
          indexes.get(model.name) ?? [],
          provider,
          widths,
          warn,
        );
        return [model.name, withConditions(described, stated.get(model.name) ?? [], enums)];
      }),
    ),
  };
  return { schema, warnings };
}

function describeModel(
  model: DmmfModel,
  indexes: readonly ModelIndex[],
  provider: string,
  widths: ReadonlyMap<unknown, number>,
  warn: (advice: Advice) => void,
): ModelDescription {
  const columns: Record<string, ColumnDescription> = {};
  const relations: Record<string, RelationDescription> = {};
  for (const field of model.fields) {
    if (field.relationName) relations[field.name] = describeRelation(field, widths);
    else if (field.kind !== "unsupported") {
      columns[field.name] = describeColumn(model.name, field, provider);
    }
  }

  const annotation = readAnnotation(model.documentation);
  const { identity, ...keys } = describeKeys(
    model.name,
    uniqueKeys(model, indexes),
    columns,
    annotation,
    warn,
  );
  return {
    ...(identity && { identity }),
    ...keys,
    indexes: uniqueIndexNames(model, indexes, provider),
    ...(identity && provider === "mysql" && { sortIndexes: secondaryIndexes(model, indexes) }),
    columns,
    relations,
  };
}

function withConditions(
  model: ModelDescription,
  stated: readonly StatedCondition[],
  enums: SchemaDescription["enums"],
): ModelDescription {
  const conditions = model.partialKeys?.map((name) => {
    const ofKey = stated.filter(({ key }) => key === name);
    return [name, describeCondition(ofKey, model.columns, enums)];
  });
  return conditions ? { ...model, conditions: Object.fromEntries(conditions) } : model;
}

function uniqueKeys(model: DmmfModel, indexes: readonly ModelIndex[]): DeclaredKey[] {
  const single = (flag: "isId" | "isUnique") =>
    model.fields.filter((field) => field[flag]).map(({ name }) => ({ name, fields: [name] }));
  const primary = model.primaryKey ?? single("isId")[0];
  // `@@unique([x])` marks the field as unique too, which must not move it ahead of earlier keys.
  const bare = single("isUnique").filter(
    ({ name }) => !model.uniqueIndexes.some((index) => index.fields.join() === name),
  );
  const whole = [...(primary ? [primary] : []), ...bare, ...model.uniqueIndexes];
  // A partial index is in the list of all indexes, and nowhere else.
  const partial = indexes
    .filter(({ type }) => type === "unique")
    .map(({ name, fields }) => ({ name, fields: fields.map((field) => field.name) }))
    .filter(({ fields }) => !whole.some((index) => index.fields.join() === fields.join()));

  const keys = new Map<string, DeclaredKey>();
  for (const [at, index] of [...whole, ...partial].entries()) {
    const { fields } = index;
    const name = index.name ?? fields.join("_");
    if (!keys.has(name)) keys.set(name, { name, fields, isPartial: at >= whole.length });
  }
  return [...keys.values()];
}

function relationWidths({ models }: Datamodel): Map<unknown, number> {
  const widths = new Map<unknown, number>();
  for (const { relationName, relationFromFields } of models.flatMap((model) => model.fields)) {
    // Two pairs of models may use one relation name. The wider is the safe answer for both.
    const width = Math.max(relationFromFields?.length ?? 0, widths.get(relationName) ?? 1);
    widths.set(relationName, width);
  }
  return widths;
}

function describeRelation(
  field: DmmfField,
  widths: ReadonlyMap<unknown, number>,
): RelationDescription {
  const { type, relationName, relationFromFields = [], relationToFields = [] } = field;
  const links = relationFromFields.map(
    (column, at) => [present(relationToFields[at]), column] as const,
  );
  return {
    model: type,
    ...(field.isList ? { list: true } : !field.isRequired && { nullable: true }),
    width: widths.get(relationName) ?? 1,
    ...(links.length > 0 && { foreignKey: Object.fromEntries(links) }),
  };
}
