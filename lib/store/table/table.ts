import { asFields, mapValues, type Fields } from "../../core/fields.ts";
import { identity, untyped, type UntypedIdentity } from "../../core/identity.ts";
import { memoized } from "../../core/memoized.ts";
import type { ModelDescription, SchemaDescription } from "../../model/schema-description.ts";
import { fieldsOfKey } from "../../model/schema.ts";
import type { Database } from "../database.ts";
import type { Filter } from "../filter.ts";
import { columnFor, type Column } from "./column.ts";

/** What a table needs of an `attributes()` object. */
export interface AttributeRules {
  readonly rules: { readonly virtual: object };
  apply(values: never): unknown;
  applyUpdate(values: never): unknown;
  normalize(values: never): unknown;
  withLengths(lengths: Readonly<Record<string, number | undefined>>): AttributeRules;
}

/** What the app has said of its models, and what the data layer knows of its database. */
export interface TableSettings {
  readonly database: Database;
  /** Reads the `filter` that the schema has for a partial index. */
  readonly filterOfIndex: (table: Table, given: Fields) => Filter;
  readonly constraints?: Readonly<Record<string, readonly string[] | undefined>>;
  readonly attributes?: Readonly<Record<string, AttributeRules | undefined>>;
}

/** One way to find a row: a unique key, followed by the columns that `byKey`'s option `constraints` adds to every lookup. */
export interface UniqueKey {
  readonly table: Table;
  /** The unique key's name in the table's `keys`. */
  readonly selector: string;
  readonly identity: UntypedIdentity;
  readonly columns: readonly Column[];
  /** Those of the key alone. */
  readonly keyColumns: readonly Column[];
  /** Its index covers only some rows, so that others may share a key. */
  readonly isPartial: boolean;
  /** Those rows, as far as a filter can say. Only they have the key. */
  readonly covered: Filter;
}

interface Cleaning {
  readonly rules: { readonly virtual: Fields };
  apply(values: Fields): Fields;
  applyUpdate(values: Fields): Fields;
  normalize(values: Fields): Fields;
}

/** A model, with what the app has said of it. */
export interface Table extends ModelDescription {
  readonly name: string;
  readonly schema: SchemaDescription;
  readonly attributes: Cleaning | undefined;
  readonly database: Database;
  /** Throws for a field that can't be looked up by. */
  column(field: string): Column;
  uniqueKey(by?: string): UniqueKey;
  related(model: string): Table;
}

/** Tables are built on first use, so a large schema costs nothing at start-up. */
export function tablesOf(
  schema: SchemaDescription,
  settings: TableSettings,
): (model: string) => Table {
  const tableFor = memoized((name: string): Table => {
    const model = schema.models[name];
    if (!model) throw new TypeError(`byKey: there is no model "${name}". Run \`prisma generate\`.`);
    const constraints = (settings.constraints?.[name] ?? []).map((field) =>
      columnFor(schema, name, field),
    );
    const lengths = Object.entries(model.columns).map(([field, { length }]) => [field, length]);
    const table: Table = {
      ...model,
      name,
      schema,
      attributes: settings.attributes?.[name]?.withLengths(Object.fromEntries(lengths)) as Cleaning,
      database: settings.database,
      column: memoized((field: string) => columnFor(schema, name, field)),
      uniqueKey: memoized((by?: string) => uniqueKeyFor(table, by, constraints, settings)),
      related: tableFor,
    };
    return table;
  });
  // A mistake in the settings should fail at start-up, not at the first query.
  Object.keys({ ...settings.constraints, ...settings.attributes }).forEach((name) =>
    tableFor(name),
  );
  return tableFor;
}

function uniqueKeyFor(
  table: Table,
  by: string | undefined,
  constraints: readonly Column[],
  { filterOfIndex }: TableSettings,
): UniqueKey {
  const { name, identity: own, keys } = table;
  if (!own) throw new TypeError(`${name} has no identity. \`prisma generate\` says why.`);
  if (by !== undefined && !Object.hasOwn(keys, by)) {
    throw new TypeError(`${name}: there is no key "${by}". Use ${Object.keys(keys).join(" or ")}.`);
  }
  const fields = by === undefined ? own.fields : fieldsOfKey(table, by);
  const columns = fields.map((field) => table.column(field));
  const { filter } = table.conditions?.[by ?? own.key] ?? {};
  const parts = Object.fromEntries(columns.map(({ field, part }) => [field, part]));
  return {
    table,
    selector: by ?? own.key,
    isPartial: table.partialKeys?.includes(by ?? own.key) ?? false,
    covered: filter ? filterOfIndex(table, filter) : true,
    identity: untyped(identity(name, parts, own.options)),
    columns: [...columns, ...constraints.filter(({ field }) => !fields.includes(field))],
    keyColumns: columns,
  };
}

/** Of a new row: what its columns get if they are given nothing, where that is known beforehand. */
export function knownDefaults({ columns }: Table): Fields {
  const defaults = mapValues(columns, ({ default: given, nullable, isUpdatedAt }) =>
    given ? asFields(given).value : nullable && !isUpdatedAt ? null : undefined,
  );
  return Object.fromEntries(Object.entries(defaults).filter(([, value]) => value !== undefined));
}

/** The columns that a new row must be given. */
export function requiredFieldsOf({ columns }: Table): string[] {
  return Object.entries(columns).flatMap(([field, column]) =>
    (column.nullable ?? column.default ?? column.isUpdatedAt ?? column.list) ? [] : field,
  );
}
