// The little of Prisma's data model that is read here. It is the same in Prisma 6 and 7.

export interface DmmfField {
  readonly name: string;
  readonly dbName?: string | null;
  readonly kind: "scalar" | "enum" | "object" | "unsupported";
  readonly type: string;
  readonly isList: boolean;
  readonly isRequired: boolean;
  readonly isId: boolean;
  readonly isUnique: boolean;
  readonly isUpdatedAt?: boolean;
  /** A literal, or a call such as `now()`. */
  readonly default?: string | number | boolean | object;
  readonly nativeType?: readonly [string, readonly string[]] | null;
  readonly documentation?: string;
  readonly relationName?: string;
  readonly relationFromFields?: readonly string[];
  readonly relationToFields?: readonly string[];
}

interface Index {
  readonly name: string | null;
  readonly fields: readonly string[];
}

export interface ModelIndex {
  readonly model: string;
  readonly type: "id" | "unique" | "normal" | "fulltext";
  readonly name?: string | null;
  readonly dbName?: string | null;
  readonly fields: readonly { readonly name: string }[];
}

export interface DmmfModel {
  readonly name: string;
  readonly dbName?: string | null;
  readonly fields: readonly DmmfField[];
  /** Null for a field-level `@id`. */
  readonly primaryKey: Index | null;
  /** Prisma leaves partial indexes out, and keeps those with an ignored field in. */
  readonly uniqueIndexes: readonly Index[];
  readonly documentation?: string;
}

interface Enum {
  readonly name: string;
  readonly dbName?: string | null;
  readonly values: readonly { readonly name: string; readonly dbName: string | null }[];
}

export interface Datamodel {
  readonly models: readonly DmmfModel[];
  readonly enums: readonly Enum[];
  /** Every index of every model, the partial ones among them. */
  readonly indexes?: readonly ModelIndex[];
}

/** What `prisma generate` sends a generator. */
export interface GeneratorOptions {
  /** The schema's text. */
  readonly datamodel?: string;
  readonly dmmf: { readonly datamodel: Datamodel };
  readonly datasources: readonly { readonly activeProvider: string }[];
  readonly generator: {
    readonly output: { readonly value: string | null } | null;
    readonly config: Readonly<Record<string, string | string[] | undefined>>;
  };
}
