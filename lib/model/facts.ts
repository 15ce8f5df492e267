import type { AnyIdentity, IdentityOptions } from "../core/identity-types.ts";
import type { ColumnDescription } from "./schema-description.ts";

// What a generated identity knows of its model. Other folders ask here, and read no `~` member.

/** For each relation, the parent's fields and the foreign key columns that hold them. */
export type ForeignKeys = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** The few columns that their parts don't describe in full: days, bytes, fine times, and those that Prisma 8 reads in its own way. */
export type Storage = Readonly<Record<string, ColumnDescription | undefined>>;

/** What a generated identity carries at run time. */
export interface ModelFacts {
  readonly parents: ForeignKeys;
  /** The model that each of those relations leads to. */
  readonly models: Readonly<Record<string, string>>;
  readonly storage: Storage;
  /** Every unique key, under Prisma's name for it. The primary key is the first. */
  readonly by: Readonly<Record<string, AnyIdentity>>;
  /** On Prisma 8, whose client knows only the contract. It is absent if there are none. */
  readonly annotations?: Annotations;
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

/** What a schema says of one model, and Prisma 8's contract does not. */
export interface ModelAnnotations extends IdentityOptions {
  /** The fields of the unique key that names a row, in their order in a param. Default: the primary key. */
  readonly identity?: readonly string[];
  /** The unique keys that have a name of their own. Any other is named by its fields, as in `orgId_slug`. */
  readonly keys?: Readonly<Record<string, readonly string[]>>;
  /** The text and byte fields that hold an ObjectId. */
  readonly objectIds?: readonly string[];
}

/** What `to-param generate` is told besides the contract. */
export interface Annotations {
  /** By the models' names. */
  readonly models?: Readonly<Record<string, ModelAnnotations>>;
  /** For each native enum, the name that stands in a URL for each of its values. */
  readonly enums?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}
