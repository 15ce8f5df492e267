import type { AnyIdentity, KeyOf, KeySource } from "../../core/identity-types.ts";
import type { Flat, InputOf, ValueOf } from "../../core/key-types.ts";
import type { DecimalLike } from "../../core/kinds/numbers.ts";
import type { Storage } from "../../model/model-identity.ts";
import type { Where } from "../client/client-types.ts";
import type { Bucket } from "./buckets.ts";

/** A generated identity, which knows its model's columns. */
export interface Model {
  readonly name: string;
  readonly "~storage": Storage;
  readonly "~columns"?: object;
}

export type ColumnsOf<M extends Model> = NonNullable<M["~columns"]>;

/** The columns that fit a type, and that are nullable exactly when it is. */
type Holding<Columns, Type> = {
  [C in keyof Columns & string]: [Columns[C], Extract<Type, null>] extends [Type, Columns[C]]
    ? C
    : never;
}[keyof Columns & string];

type Among<Columns, Type> = {
  [C in keyof Columns & string]: Columns[C] extends Type | null ? C : never;
}[keyof Columns & string];

/** For each part, the column or the bucket of a column that it is read from. */
export type Sources<Columns, Parts> = {
  readonly [P in keyof Parts]:
    | Holding<Columns, InputOf<Parts[P]>>
    | Bucket<Holding<Columns, Date | Extract<ValueOf<Parts[P]>, null>>>;
};

type Numeric = number | bigint | DecimalLike;

export interface GroupingOptions<Columns> {
  readonly sum?: readonly Among<Columns, Numeric>[];
  readonly min?: readonly Among<Columns, Numeric | string | Date>[];
  readonly max?: readonly Among<Columns, Numeric | string | Date>[];
  /** The zone of calls that name none. Default: UTC. */
  readonly timeZone?: string;
}

type Totals<Columns, Options> = {
  -readonly [A in keyof Options & ("sum" | "min" | "max")]: Options[A] extends readonly (infer C)[]
    ? { [Name in C & keyof Columns]: Columns[Name] }
    : never;
};

export type Group<M extends Model, I extends AnyIdentity, Options> = Flat<
  { $identity: I["name"] } & KeyOf<I> & { count: number } & Totals<ColumnsOf<M>, Options>
>;

type ColumnOf<Source> = Source extends Bucket<infer Column> ? Column : Source;

type UsedColumn<From, Options> =
  | ColumnOf<From[keyof From]>
  | Extract<Options[keyof Options], readonly unknown[]>[number];

type Filter<Columns, From> = {
  [P in keyof From as ColumnOf<From[P]> & string]?: From[P] extends Bucket<infer Column>
    ? { gte?: Date; lt?: Date; in?: [] } | Extract<Columns[Column & keyof Columns], null>
    : Columns[From[P] & keyof Columns] extends DecimalLike | null
      ? string | Extract<Columns[From[P] & keyof Columns], null>
      : Columns[From[P] & keyof Columns];
};

type Client<M extends Model> = { readonly [Name in Uncapitalize<M["name"]>]: object };

interface Zoned {
  /** An IANA name such as `"Europe/Paris"`. */
  readonly timeZone?: string | undefined;
}

interface Scoped<M extends Model, Db> extends Zoned {
  /** Only these rows are grouped. An `undefined` inside it throws. */
  readonly where?: NoInfer<Where<Db[Uncapitalize<M["name"]> & keyof Db]>>;
}

interface Ordered {
  /** Of the bucket, where the default is `"desc"`. With no bucket: of the columns, and `"asc"`. */
  readonly order?: "asc" | "desc" | undefined;
}

export interface Grouping<M extends Model, I extends AnyIdentity, From, Options> {
  /** `take` groups, 50 unless told. Pass `next` as `after` for the following page. */
  page<Db extends Client<M>>(
    db: Db,
    options?: Scoped<M, Db> &
      Ordered & { readonly after?: string | null | undefined; readonly take?: number | undefined },
  ): Promise<{ rows: Group<M, I, Options>[]; next: string | null }>;

  /** One group, or null when it has no rows. */
  find<Db extends Client<M>>(
    db: Db,
    key: KeySource<I>,
    options?: Scoped<M, Db>,
  ): Promise<Group<M, I, Options> | null>;

  /** One entry for each key, in the order asked, with null for a group that has no rows. */
  findMany<Db extends Client<M>>(
    db: Db,
    keys: readonly KeySource<I>[],
    options?: Scoped<M, Db>,
  ): Promise<(Group<M, I, Options> | null)[]>;

  /** The Prisma filter for exactly the group's rows. */
  where(key: KeySource<I>, options?: Zoned): Filter<ColumnsOf<M>, From>;

  /** Groups rows that are already in memory. */
  from(
    rows: Iterable<Pick<ColumnsOf<M>, UsedColumn<From, Options> & keyof ColumnsOf<M>>>,
    options?: Zoned & Ordered,
  ): Group<M, I, Options>[];
}
