import { present } from "../../core/errors.ts";
import { mapValues, own } from "../../core/fields.ts";
import { describeKeys, type Advice, type Warning } from "../../model/describe-keys.ts";
import type { Annotations } from "../../model/facts.ts";
import { GENERATED_FORMAT } from "../../model/generated-format.ts";
import type {
  ModelDescription,
  RelationDescription,
  SchemaDescription,
} from "../../model/schema-description.ts";
import type {
  ContractJson,
  ContractModel,
  ContractRelation,
  StoredTable,
} from "./contract-json.ts";
import { describeStoredColumn } from "./describe-column.ts";
import { fieldsNamedIn, keysInContract } from "./describe-keys.ts";

/** A model as the engine knows it, with where the contract has it. */
export interface PlacedModel extends ModelDescription {
  readonly namespace: string;
  readonly inContract: ContractModel;
  readonly stored: StoredTable;
}

/** What Prisma 7's generator would write down for the same schema. Throws on a mistaken annotation. */
export function describeContract(contract: ContractJson, annotations: Annotations = {}) {
  const warnings: Warning[] = [];
  const { usable, leftOut } = modelsInContract(contract);
  refuseStrayAnnotations(contract, annotations, [...usable.keys()]);

  const models = [...usable].map(([name, { namespace, model }]): [string, PlacedModel] => {
    const {
      identity: fields,
      keys: named,
      objectIds = [],
      ...options
    } = own(annotations.models ?? {}, name) ?? {};
    const { namespaceId, table } = model.storage;
    const stored = present(contract.storage.namespaces[namespaceId]?.entries.table?.[table]);
    const defaults = contract.execution?.mutations.defaults.filter(
      ({ ref }) => ref.namespace === namespaceId && ref.entry === table,
    );
    const relations = Object.entries(model.relations).filter(
      ([, { to }]) => usable.get(to.model)?.namespace === to.namespace,
    );
    const closed = Object.values(model.relations).filter(
      (one) => one.cardinality === "N:1" && !relations.some(([, kept]) => kept === one),
    );
    const leftOutOf = (field: string) =>
      closed.find(({ on }) => on.localFields.includes(field))?.to.model;
    const columns = mapValues(model.storage.fields, ({ column }, field) => ({
      ...describeStoredColumn(
        present(stored.columns[column]),
        defaults?.find(({ ref }) => ref.field === column),
        objectIds.includes(field),
      ),
      ...(column !== field && { dbName: column }),
      ...(leftOutOf(field) && { refersToLeftOut: present(leftOutOf(field)) }),
    }));
    const keys = keysInContract(model, stored, named);
    const distinct = keys.filter(
      (key, at) => keys.findIndex((one) => one.name === key.name) === at,
    );
    const warn = (advice: Advice) => warnings.push({ model: name, ...advice });
    const conditions = distinct.flatMap(({ name: key, where }) =>
      where ? [[key, { reads: fieldsNamedIn(where, model) }] as const] : [],
    );
    // A contract does not keep the order in which Prisma 7 would choose among them.
    const isUndecided =
      !stored.primaryKey && !fields && distinct.filter((key) => !key.isPartial).length > 1;
    if (isUndecided)
      warn({
        problem: `${name} has no identity: it has several unique keys, and no primary key.`,
        fix: "Name one with /// @identity([…]).",
      });
    const annotation = { options, ...(fields && { fields }) };
    const described = {
      ...(isUndecided ? { keys: {} } : describeKeys(name, distinct, columns, annotation, warn)),
      ...(conditions.length > 0 && { conditions: Object.fromEntries(conditions) }),
      indexes: Object.fromEntries(keys.map((key) => [key.indexName, key.fields])),
      columns,
      relations: mapValues(Object.fromEntries(relations), describeContractRelation),
    };
    return [name, { ...described, namespace, inContract: model, stored }];
  });

  const schema: SchemaDescription = {
    format: GENERATED_FORMAT,
    provider: "postgresql",
    enums: enumsInContract(contract, annotations),
    models: Object.fromEntries(models),
  };
  return { schema, leftOut, warnings: [...leftOut, ...warnings] };
}

/** A rule goes by a model's bare name, and a write by one table. */
function modelsInContract({ domain }: ContractJson) {
  const all = Object.entries(domain.namespaces).flatMap(([namespace, { models }]) =>
    Object.entries(models).map(([name, model]) => ({ name, namespace, model })),
  );
  const usable = new Map<string, (typeof all)[number]>();
  const leftOut: Warning[] = [];
  for (const one of all) {
    const { name, model } = one;
    const leave = (why: string, fix: string) =>
      leftOut.push({ model: name, problem: `${name} is left out, since ${why}.`, fix });
    if (model.discriminator ?? model.base)
      leave("it has variants or is one", "Write a finder for it by hand.");
    else if (all.some((other) => other !== one && other.name === name))
      leave(
        "two namespaces have a model of that name",
        "Rename one, and keep its table with @@map.",
      );
    else usable.set(name, one);
  }
  return { usable, leftOut };
}

function describeContractRelation({
  cardinality,
  nullable,
  to,
  on,
  through,
}: ContractRelation): RelationDescription {
  const links = on.targetFields.map((field, at) => [field, present(on.localFields[at])]);
  return {
    model: to.model,
    ...(cardinality.endsWith(":1") ? nullable && { nullable: true } : { list: true }),
    ...(through && { hasJoinTable: true }),
    width: links.length,
    // Of a one-to-one relation too, the side that has the foreign key is N:1.
    ...(cardinality === "N:1" && { foreignKey: Object.fromEntries(links) }),
  };
}

/** A member's name is the one in the annotations or the contract, and otherwise its value. */
function enumsInContract({ domain, storage }: ContractJson, { enums = {} }: Annotations) {
  const described = Object.entries(storage.namespaces).flatMap(([namespace, { entries }]) =>
    Object.entries(entries.valueSet ?? {}).map(([name, { values }]) => {
      const inContract = domain.namespaces[namespace]?.enum?.[name]?.members ?? [];
      const annotated = Object.entries(own(enums, name) ?? {}).map(([member, value]) => ({
        name: member,
        value,
      }));
      const nameOfValue = (label: unknown) =>
        [...annotated, ...inContract].find(({ value }) => value === label)?.name ?? String(label);
      const members = Object.fromEntries(
        values.map((label) => [nameOfValue(label), String(label)]),
      );
      return [name, { dbName: name, members }] as const;
    }),
  );
  return Object.fromEntries(described);
}

/** A misspelt name would silently give other URLs. */
function refuseStrayAnnotations(
  { storage }: ContractJson,
  { models = {}, enums = {} }: Annotations,
  known: readonly string[],
) {
  const valueSets = Object.values(storage.namespaces).flatMap(({ entries }) =>
    Object.keys(entries.valueSet ?? {}),
  );
  const stray =
    Object.keys(models).find((name) => !known.includes(name)) ??
    Object.keys(enums).find((name) => !valueSets.includes(name));
  if (stray)
    throw new TypeError(
      `${stray} is annotated, and the contract has no such model or enum. Emit the contract, and run \`to-param generate\` again.`,
    );
}
