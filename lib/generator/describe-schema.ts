import { present } from "../core/errors.ts";
import { own } from "../core/fields.ts";
import { snakeCase } from "../core/names.ts";
import { GENERATED_FORMAT } from "../model/generated-format.ts";
import type {
  ColumnDescription,
  ColumnDescriptions,
  ModelDescription,
  RelationDescription,
  SchemaDescription,
} from "../model/schema-description.ts";
import { readAnnotation } from "./annotation.ts";
import { describeColumn } from "./describe-column.ts";
import type { Datamodel, DmmfField, GeneratorOptions, DmmfModel, ModelIndex } from "./dmmf.ts";
import { describeCondition, statedConditions, type StatedCondition } from "./index-conditions.ts";
import { secondaryIndexes, uniqueIndexNames } from "./index-names.ts";

/** Why a model, or one of its keys, has no identity. */
export interface Warning {
  readonly model: string;
  readonly problem: string;
  readonly fix: string;
}

type Advice = Omit<Warning, "model">;

interface DeclaredKey {
  readonly name: string;
  readonly fields: readonly string[];
  /** Its index has a `where`, and covers only some rows. */
  readonly isPartial: boolean;
  /** Why it can't be an identity. */
  readonly problem: string | undefined;
}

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

  const keys = uniqueKeys(model, indexes, columns);
  const identity = chooseIdentity(model, keys, columns);
  if ("problem" in identity) {
    warn({ ...identity, problem: `${model.name} has no identity: ${identity.problem}.` });
    return { keys: {}, indexes: uniqueIndexNames(model, indexes, provider), columns, relations };
  }
  for (const { name, problem } of keys) {
    const fix = "If you look rows up by this key, store it in plain columns, such as String.";
    if (problem) warn({ problem: `${model.name}.by.${name} is left out: ${problem}.`, fix });
  }
  const usable = keys.filter((key) => !key.problem);
  const partialKeys = usable.filter((key) => key.isPartial).map((key) => key.name);
  return {
    identity,
    keys: Object.fromEntries(usable.map((key) => [key.name, key.fields])),
    ...(partialKeys.length > 0 && { partialKeys }),
    indexes: uniqueIndexNames(model, indexes, provider),
    ...(provider === "mysql" && { sortIndexes: secondaryIndexes(model, indexes) }),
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

function uniqueKeys(
  model: DmmfModel,
  indexes: readonly ModelIndex[],
  columns: ColumnDescriptions,
): DeclaredKey[] {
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
    const problem = fields.map((field) => whyNoPart(field, own(columns, field))).find(Boolean);
    if (!keys.has(name)) keys.set(name, { name, fields, problem, isPartial: at >= whole.length });
  }
  return [...keys.values()];
}

function whyNoPart(field: string, column: ColumnDescription | undefined): string | undefined {
  if (!column) return `"${field}" is ignored or has an Unsupported type`;
  if (column.list) return `"${field}" is a list`;
  return column.kind === "json" ? `"${field}" is Json` : undefined;
}

/** The key that `@identity` names, else the primary key, else the first that is never null. */
function chooseIdentity(
  model: DmmfModel,
  keys: readonly DeclaredKey[],
  columns: ColumnDescriptions,
): NonNullable<ModelDescription["identity"]> | Advice {
  const mistake = (problem: string) => {
    const list = keys.map((key) => `[${key.fields.join(", ")}]`).join(", ") || "none";
    return new Error(`${model.name}: ${problem}. Its keys: ${list}.`);
  };
  const annotation = readAnnotation(model.documentation);
  if (typeof annotation === "string") throw mistake(annotation);
  const { fields: named } = annotation;
  const options = { delimiter: "_", ...annotation.options } as const;
  if (!options.domName && !/^[a-z]\w*$/.test(snakeCase(model.name))) {
    return { problem: "its name is not ASCII", fix: 'Add /// @identity(domName: "a_name").' };
  }

  if (named) {
    const key = keys.find(({ fields }) => fields.toSorted().join() === named.toSorted().join());
    const label = `@identity([${named.join(", ")}])`;
    if (!key) throw mistake(`${label} is not its @id or one of its @unique keys`);
    if (key.problem) throw mistake(`${label} can't be used, since ${key.problem}`);
    return { key: key.name, fields: named, options };
  }

  const key = keys.find(
    ({ fields, problem, isPartial }) =>
      !problem && !isPartial && !fields.some((field) => columns[field]?.nullable),
  );
  if (key) return { key: key.name, fields: key.fields, options };
  const reasons = keys.map(
    ({ name, problem, isPartial }) =>
      problem ?? `${name} ${isPartial ? "is a partial index" : "has a nullable part"}`,
  );
  return reasons.length
    ? {
        problem: reasons.join("; "),
        fix: "Add a unique key of plain columns, or name one with /// @identity([…]).",
      }
    : {
        problem: "it has no @id or @unique key",
        fix: "Add one, or declare an identity for it by hand.",
      };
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
