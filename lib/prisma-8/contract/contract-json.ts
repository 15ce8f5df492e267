// The little of Prisma 8's contract that is read here. `contract.json` and `db.contract` both have it.

type ByName<T> = Readonly<Record<string, T>>;

export interface ContractJson {
  readonly target: string;
  readonly targetFamily: string;
  readonly profileHash?: string;
  readonly domain: { readonly namespaces: ByName<DomainNamespace> };
  readonly storage: { readonly storageHash: string; readonly namespaces: ByName<StorageNamespace> };
  readonly execution?: { readonly mutations: { readonly defaults: readonly ClientDefault[] } };
}

interface DomainNamespace {
  readonly models: ByName<ContractModel>;
  readonly enum?: ByName<{ readonly members: readonly { name: string; value: unknown }[] }>;
}

export interface ContractModel {
  readonly relations: ByName<ContractRelation>;
  readonly storage: {
    readonly namespaceId: string;
    readonly table: string;
    readonly fields: ByName<{ readonly column: string }>;
  };
  /** A model with variants has the first, and each of its variants the second. */
  readonly discriminator?: unknown;
  readonly base?: unknown;
}

export interface ContractRelation {
  readonly cardinality: string;
  readonly nullable?: boolean;
  readonly to: { readonly model: string; readonly namespace: string };
  readonly on: {
    readonly localFields: readonly string[];
    readonly targetFields: readonly string[];
  };
  /** The join table of a many-to-many relation. */
  readonly through?: {
    readonly namespaceId: string;
    readonly table: string;
    readonly parentColumns: readonly string[];
    readonly childColumns: readonly string[];
    readonly targetColumns: readonly string[];
  };
}

interface StorageNamespace {
  readonly entries: {
    readonly table?: ByName<StoredTable>;
    readonly valueSet?: ByName<{ readonly values: readonly unknown[] }>;
  };
}

export interface StoredTable {
  readonly columns: ByName<StoredColumn>;
  readonly primaryKey?: StoredIndex;
  readonly uniques: readonly StoredIndex[];
  readonly indexes: readonly (Partial<StoredIndex> & {
    readonly unique?: boolean;
    readonly where?: string;
  })[];
  readonly foreignKeys: readonly { readonly source: StoredIndex }[];
}

export interface StoredIndex {
  readonly columns: readonly string[];
  readonly name?: string;
}

export interface StoredColumn {
  readonly codecId: string;
  readonly dataType: string;
  readonly nullable: boolean;
  readonly many?: { readonly elementNullable: boolean };
  /** Those that are read here are `length`, `precision` and `scale`. */
  readonly typeParams?: ByName<number>;
  readonly default?: { readonly kind: string; readonly value?: unknown };
  readonly valueSet?: { readonly entityName: string; readonly namespaceId: string };
}

/** A value that the client fills in, and not the database. */
export interface ClientDefault {
  readonly ref: { readonly namespace: string; readonly entry: string; readonly field: string };
  readonly onCreate?: unknown;
  readonly onUpdate?: unknown;
}
