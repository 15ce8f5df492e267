import type { AnyIdentity } from "../core/identity-types.ts";
import type { ColumnDescription } from "./schema-description.ts";

// What a generated identity knows of its model. Other folders ask here, and read no `~` member.

/** For each relation, the parent's fields and the foreign key columns that hold them. */
export type ForeignKeys = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** The few columns whose filters a grouping can't work out from its parts: days, bytes and fine times. */
export type Storage = Readonly<Record<string, ColumnDescription | undefined>>;

/** What a generated identity carries at run time. */
export interface ModelFacts {
  readonly parents: ForeignKeys;
  /** The model that each of those relations leads to. */
  readonly models: Readonly<Record<string, string>>;
  readonly storage: Storage;
  /** Every unique key, under Prisma's name for it. The primary key is the first. */
  readonly by: Readonly<Record<string, AnyIdentity>>;
}

/** What each of a model's keys carries for the types of routes. It is absent at run time. */
export interface TypeFacts<Columns = object, Relations = unknown> {
  readonly "~columns"?: Columns;
  readonly "~schema"?: Relations;
}

/** A generated identity, which knows its model's columns. */
export interface Model extends TypeFacts {
  readonly name: string;
  readonly "~model": ModelFacts;
}

/** Undefined for an identity that was made by hand. */
export function factsOf(identity: Model): ModelFacts;
export function factsOf(identity: object): ModelFacts | undefined;
export function factsOf(identity: Partial<Model>): ModelFacts | undefined {
  return identity["~model"];
}

export type ColumnsOf<M extends Model> = NonNullable<M["~columns"]>;

/** The columns of a generated identity's model, and `Otherwise` for one that was made by hand. */
export type ColumnsOr<I, Otherwise> = "~columns" extends keyof I
  ? NonNullable<I["~columns"]>
  : Otherwise;

/** The to-one relations of every model in a generated identity's schema. */
export type SchemaOf<I> = I extends { readonly "~schema"?: infer Schema }
  ? NonNullable<Schema>
  : {};
