import type { Fields } from "../core/fields.ts";
import type { IdentityOptions } from "../core/identity-types.ts";
import type { PartKind } from "../core/part.ts";

// What the generator writes down for the client extension, which has no key metadata of its own.

export interface SchemaDescription {
  /** The `GENERATED_FORMAT` of the generator that wrote it. */
  readonly format: number;
  /** The datasource's provider, with `postgres` spelled `postgresql`. */
  readonly provider: string;
  /** `relationMode = "prisma"`: the database has no foreign keys. */
  readonly emulatesRelations?: true;
  readonly enums: Readonly<Record<string, EnumDescription>>;
  readonly models: Readonly<Record<string, ModelDescription>>;
}

export interface EnumDescription {
  readonly dbName: string;
  /** Each member's name in the database, in the order declared. */
  readonly members: Readonly<Record<string, string>>;
}

export interface ModelDescription {
  /** Absent when the model can have no identity. */
  readonly identity?: {
    /** Which of `keys` it is. */
    readonly key: string;
    readonly fields: readonly string[];
    readonly options: IdentityOptions;
  };
  /** The unique keys whose fields can all be parts, under Prisma's names for them. */
  readonly keys: Readonly<Record<string, readonly string[]>>;
  /** Those of `keys` whose index covers only some rows. */
  readonly partialKeys?: readonly string[];
  /** Which rows each of those covers. */
  readonly conditions?: Readonly<Record<string, IndexCondition>>;
  /** The fields of each unique index, by its name in the database. */
  readonly indexes: Readonly<Record<string, readonly string[]>>;
  /** On MySQL: the fields of each index but the primary key's, for paging to seek in. */
  readonly sortIndexes?: readonly (readonly string[])[];
  readonly columns: ColumnDescriptions;
  readonly relations: Readonly<Record<string, RelationDescription>>;
}

/** A model's columns, by field name. */
export type ColumnDescriptions = Readonly<Record<string, ColumnDescription>>;

/** The `where` of a partial index. */
export interface IndexCondition {
  /** The same as a Prisma filter, if it can be said as one. */
  readonly filter?: Fields;
  /** Otherwise, the fields that it reads. */
  readonly reads?: readonly string[];
}

export interface ColumnDescription {
  readonly kind: PartKind | "json";
  /** Its name in the database, if that is another. */
  readonly dbName?: string;
  readonly nullable?: true;
  /** On MongoDB, an optional field may be absent, which Prisma reads as null and filters as something else. */
  readonly mayBeUnset?: true;
  readonly list?: true;
  /** Prisma sets it to the time of each update. */
  readonly isUpdatedAt?: true;
  /** What a new row gets if it is given nothing. `true` stands for a value that is not known beforehand. */
  readonly default?: { readonly value: string | number | boolean } | true;
  /** The name of the `@db.` attribute. */
  readonly native?: string;
  /** The declared length of a text or binary column. */
  readonly length?: number;
  /** How many digits a decimal, or the seconds of a time, keep after the point. */
  readonly scale?: number;
  /** A time that may hold less than a millisecond, which a Date drops. */
  readonly fine?: true;
  /** An integer's least and greatest value, as text since they may be bigints. */
  readonly range?: readonly [string, string];
  readonly enum?: string;
  /** What a row holds for it, if that is not what Prisma 7 gives: text, a Temporal class, an enum's value in the database, or a Char without its padding. */
  readonly readAs?:
    | "string"
    | "Instant"
    | "PlainDateTime"
    | "PlainDate"
    | "PlainTime"
    | "label"
    | "trimmed";
  /** In a generated identity: each member's value in the database, for an enum that is read so. */
  readonly labels?: Readonly<Record<string, string>>;
  /** On Prisma 8: it is in a foreign key to this model, which is left out and so can have no rule. */
  readonly refersToLeftOut?: string;
  /** An ObjectId that is stored as bytes. */
  readonly binary?: true;
}

export interface RelationDescription {
  readonly model: string;
  /** It leads to many rows. */
  readonly list?: true;
  /** It may lead to none. */
  readonly nullable?: true;
  /** On Prisma 8: it leads through a join table, and the other model may have no relation back. */
  readonly hasJoinTable?: true;
  /** How many columns join the two models. */
  readonly width: number;
  /** On the side that has the foreign key: the other's fields, and the columns that hold them. */
  readonly foreignKey?: Readonly<Record<string, string>>;
}
