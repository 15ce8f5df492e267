import { defaultIndexName } from "../model/index-name.ts";
import type { DmmfModel, ModelIndex } from "./dmmf.ts";

/** The longest name that each database takes. Prisma cuts a default name to fit. */
const MAX_NAME: Readonly<Record<string, number>> = {
  postgresql: 63,
  cockroachdb: 63,
  mysql: 64,
  sqlserver: 128,
};

const PRIMARY: Readonly<Record<string, string>> = { mysql: "PRIMARY", mongodb: "_id_" };

/** The fields of a model's unique indexes, by the names that an error of the database gives. */
export function uniqueIndexNames(
  model: DmmfModel,
  indexes: readonly ModelIndex[],
  provider: string,
): Record<string, string[]> {
  const table = model.dbName ?? model.name;
  const columnOf = (name: string) =>
    model.fields.find((field) => field.name === name)?.dbName ?? name;
  const fitted = (columns: readonly string[], suffix: string) =>
    defaultIndexName(table, columns, suffix, MAX_NAME[provider] ?? Infinity);

  const entries = indexes.flatMap(({ type, dbName, fields: listed }) => {
    const fields = listed.map(({ name }) => name);
    if (type === "unique") return [[dbName ?? fitted(fields.map(columnOf), "_key"), fields]];
    return type === "id" ? [[PRIMARY[provider] ?? dbName ?? fitted([], "_pkey"), fields]] : [];
  });
  return Object.fromEntries(entries);
}

/** The fields of every index but the primary key's, with those that MySQL makes for foreign keys. */
export function secondaryIndexes(
  model: DmmfModel,
  indexes: readonly ModelIndex[],
): (readonly string[])[] {
  const declared = indexes
    .filter(({ type }) => type === "unique" || type === "normal")
    .map(({ fields }) => fields.map(({ name }) => name));
  const foreignKeys = model.fields.flatMap(({ relationFromFields: fields }) =>
    fields?.length ? [fields] : [],
  );
  const isCovered = (key: readonly string[]) =>
    indexes.some(({ fields }) => key.every((field, at) => fields[at]?.name === field));
  return [...declared, ...foreignKeys.filter((key) => !isCovered(key))];
}
