import type { DefaultModelRow } from "@prisma/orm-postgres/orm-client";
import { identity, part, type Identity, type Part } from "to-param";
import type { Contract } from "../generated/contract.d.ts";
import json from "../generated/contract.json" with { type: "json" };

// Keys and relations, from what `prisma contract emit` writes.

export type Model = keyof typeof json.domain.namespaces.public.models;
export type Row<M extends Model> = DefaultModelRow<Contract, M, "public">;

export interface Relation {
  readonly cardinality: string;
  readonly to: { readonly model: string };
  readonly on: { readonly localFields: string[]; readonly targetFields: string[] };
}

interface Described {
  readonly fields: Record<string, { nullable: boolean; type: { codecId: string } }>;
  readonly relations: Record<string, Relation>;
  readonly storage: { table: string; fields: Record<string, { column: string }> };
}

type Key = { readonly columns: string[]; readonly name?: string };

const models: Record<string, Described> = json.domain.namespaces.public.models;
const tables: Record<string, { primaryKey: Key; uniques: Key[] }> =
  json.storage.namespaces.public.entries.table;

const PARTS: Record<string, Part> = {
  "pg/int4@1": part.int({ min: -(2 ** 31), max: 2 ** 31 - 1 }),
  "pg/text@1": part.string(),
  "pg/uuid@1": part.uuid(),
};

function described(model: string): Described {
  const found = models[model];
  if (found) return found;
  throw new TypeError(`The contract has no model ${model}.`);
}

export function relationsOf(model: string): Record<string, Relation> {
  return described(model).relations;
}

/** The model's unique keys, the primary one first, each with the name of its constraint. */
export function keysOf(model: string) {
  const { table, fields } = described(model).storage;
  const { primaryKey, uniques } = tables[table] ?? { uniques: [] };
  return [...(primaryKey ? [primaryKey] : []), ...uniques].map(({ columns, name }, at) => ({
    fields: columns.map(
      (column) => Object.keys(fields).find((field) => fields[field]?.column === column) ?? column,
    ),
    constraint: name ?? (at ? `${table}_${columns.join("_")}_key` : `${table}_pkey`),
  }));
}

/** A part for each of these fields. None may be null, since such rows can be neither named nor paged. */
export function partsOf(model: string, fields: readonly string[]): Record<string, Part> {
  const entries = fields.map((name) => {
    const field = described(model).fields[name];
    const found = field && !field.nullable && PARTS[field.type.codecId];
    if (found) return [name, found];
    throw new TypeError(`${model}: "${name}" is nullable, or has a type that PARTS lacks.`);
  });
  return Object.fromEntries(entries);
}

/** The identity of one unique key. Its params are those that the generator for Prisma 7 gives. */
export function identityOf<
  M extends Model,
  const Fields extends readonly (keyof Row<M> & string)[],
>(model: M, ...fields: Fields) {
  if (!keysOf(model).some((key) => key.fields.join() === fields.join()))
    throw new TypeError(`${model}: ${fields.join(", ")} is not one of its unique keys.`);
  const made: unknown = identity(model, partsOf(model, fields), { delimiter: "_" });
  return made as Identity<M, { [F in Fields[number]]: Part<Row<M>[F]> }, Fields>;
}
