import { asFields, type Fields } from "../../core/fields.ts";
import { identity, untyped, type UntypedIdentity } from "../../core/identity.ts";
import { lowerFirst } from "../../core/names.ts";
import type { ModelDescription, SchemaDescription } from "../../model/schema-description.ts";
import { fieldsOfKey } from "../../model/schema.ts";
import type { Delegate } from "../client/delegate.ts";
import { columnFor, type Column } from "./column.ts";

/** What `byKey` needs of an `attributes()` object. */
export interface AttributeRules {
  readonly rules: { readonly virtual: object };
  apply(values: never): unknown;
  applyUpdate(values: never): unknown;
  normalize(values: never): unknown;
  withLengths(lengths: Readonly<Record<string, number | undefined>>): AttributeRules;
}

export interface Settings {
  readonly tag?: boolean;
  readonly constraints?: Readonly<Record<string, readonly string[] | undefined>>;
  readonly attributes?: Readonly<Record<string, AttributeRules | undefined>>;
  readonly maxParameters?: number;
}

/** One way to find a row: a unique key, followed by the table's constraint columns. */
export interface UniqueKey {
  readonly table: Table;
  /** Prisma's name for the unique key. */
  readonly selector: string;
  readonly identity: UntypedIdentity;
  readonly columns: readonly Column[];
  /** Those of the key alone. */
  readonly keyColumns: readonly Column[];
  /** Its index covers only some rows, so that others may share a key. */
  readonly isPartial: boolean;
}

export interface Cleaning {
  readonly rules: { readonly virtual: Fields };
  apply(values: Fields): Fields;
  applyUpdate(values: Fields): Fields;
  normalize(values: Fields): Fields;
}

/** A model, with what one `byKey()` was told about it. */
export interface Table extends ModelDescription {
  readonly name: string;
  readonly schema: SchemaDescription;
  readonly attributes: Cleaning | undefined;
  /** How many parameters one statement may bind. */
  readonly maxParameters: number;
  uniqueKey(by?: string): UniqueKey;
  related(model: string): Table;
}

const MAX_PARAMETERS: Readonly<Record<string, number>> = { sqlite: 999, sqlserver: 2098 };

/** Tables are built on first use, so a large schema costs nothing at start-up. */
export function tables(schema: SchemaDescription, settings: Settings): (model: string) => Table {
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
      maxParameters: settings.maxParameters ?? MAX_PARAMETERS[schema.provider] ?? 32_766,
      uniqueKey: memoized((by?: string) => uniqueKeyFor(table, by, constraints)),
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
): UniqueKey {
  const { name, identity: own, keys, schema } = table;
  if (!own) throw new TypeError(`${name} has no identity. \`prisma generate\` says why.`);
  if (by !== undefined && !Object.hasOwn(keys, by)) {
    throw new TypeError(`${name}: there is no key "${by}". Use ${Object.keys(keys).join(" or ")}.`);
  }
  const fields = by === undefined ? own.fields : fieldsOfKey(table, by);
  const columns = fields.map((field) => columnFor(schema, name, field));
  const parts = Object.fromEntries(columns.map(({ field, part }) => [field, part]));
  return {
    table,
    selector: by ?? own.key,
    isPartial: table.partialKeys?.includes(by ?? own.key) ?? false,
    identity: untyped(identity(name, parts, own.options)),
    columns: [...columns, ...constraints.filter(({ field }) => !fields.includes(field))],
    keyColumns: columns,
  };
}

function memoized<Key, Value>(build: (key: Key) => Value): (key: Key) => Value {
  const built = new Map<Key, Value>();
  return (key) => {
    let value = built.get(key);
    if (!value) built.set(key, (value = build(key)));
    return value;
  };
}

/** A model of a user's client, and what that client's `byKey()` knows of it. */
export function modelOf(db: unknown, name: string): { model: Delegate; table: Table } {
  const model: Delegate & { "~table"?(): Table } = Object(asFields(db)[lowerFirst(name)]);
  const table = model["~table"]?.();
  if (table) return { model, table };
  throw new TypeError(
    `${name}: pass a Prisma client that has this model, and that extends byKey().`,
  );
}
