import type { AnyIdentity, KeyOf, KeySource } from "../../core/identity-types.ts";
import type { Flat, InputOf, ValueOf } from "../../core/key-types.ts";
import type { DecimalLike } from "../../core/kinds/numbers.ts";
import type { ColumnsOf, Model } from "../../model/facts.ts";
import type { Page } from "../../resource/finder-types.ts";
import type { Direction, Where } from "../client/client-types.ts";
import type { Bucket } from "./buckets.ts";
import type { Aggregate } from "./definition.ts";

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
export type PartColumns<Columns, Parts> = {
  readonly [P in keyof Parts]:
    | Holding<Columns, InputOf<Parts[P]>>
    | Bucket<Holding<Columns, Date | Extract<ValueOf<Parts[P]>, null>>>;
};

type Numeric = number | bigint | DecimalLike;

export interface GroupingOptions<Columns> {
  /** Columns to add up in each group. */
  readonly sum?: readonly Among<Columns, Numeric>[];
  /** Columns to average. A `Decimal` gives a `Decimal`, and the others a number. */
  readonly avg?: readonly Among<Columns, Numeric>[];
  /** Columns to take the least value of. */
  readonly min?: readonly Among<Columns, Numeric | string | Date>[];
  /** Columns to take the greatest value of. */
  readonly max?: readonly Among<Columns, Numeric | string | Date>[];
  /** The zone of calls that name none. Default: UTC. */
  readonly timeZone?: string;
  /** The most buckets in a series, or in an order by a total. Default: 1,000. */
  readonly maxBuckets?: number;
}

type Average<Value> = Value extends bigint ? number : Value;

type Totals<Columns, Options, Empty = never> = {
  -readonly [A in keyof Options & Aggregate]: Options[A] extends readonly (infer C)[]
    ? {
        [Name in C & keyof Columns]:
          | (A extends "avg" ? Average<Columns[Name]> : Columns[Name])
          | Empty;
      }
    : never;
};

type Comparison<Value> =
  | Value
  | { readonly [Operator in "equals" | "not" | "gt" | "gte" | "lt" | "lte"]?: Value };
type Comparable<Value> = Value extends DecimalLike
  ? Value | string | number
  : Value extends bigint
    ? bigint | number
    : Value;

type Having<Columns, Options, All = Totals<Columns, Options>> = {
  readonly count?: Comparison<number>;
} & {
  readonly [A in keyof All]?: {
    readonly [Name in keyof All[A]]?: Comparison<Comparable<All[A][Name]>>;
  };
};

type ByParts<I extends AnyIdentity> = { readonly [Name in keyof I["parts"]]?: Direction };

/** One total, or some of the parts. A bucket must be the first of those. */
export type GroupOrderBy<I extends AnyIdentity, Options> =
  | { readonly count: "asc" | "desc" }
  | {
      [A in keyof Options & Aggregate]: {
        readonly [_ in A]: Options[A] extends readonly (infer C extends string)[]
          ? { readonly [Name in C]?: "asc" | "desc" }
          : never;
      };
    }[keyof Options & Aggregate]
  | ByParts<I>
  | readonly ByParts<I>[];

export type GroupHaving<M extends Model, Options> = Having<ColumnsOf<M>, Options>;

type BucketPart<From> = { [P in keyof From]: From[P] extends Bucket ? P : never }[keyof From];

type SeriesEntry<M extends Model, I extends AnyIdentity, From, Options> = Flat<
  (keyof From extends BucketPart<From> ? { $identity: I["name"] } : unknown) & {
    [P in BucketPart<From> & keyof KeyOf<I>]: NonNullable<KeyOf<I>[P]>;
  } & { count: number } & Totals<ColumnsOf<M>, Options, null>
>;

interface SeriesRange<I extends AnyIdentity, From> extends Zoned, Bounded {
  /** An instant in the first bucket, or that bucket's own value. */
  readonly from: Date | NonNullable<KeyOf<I>[BucketPart<From> & keyof KeyOf<I>]>;
  /** The same for the last bucket, which is included. */
  readonly to: Date | NonNullable<KeyOf<I>[BucketPart<From> & keyof KeyOf<I>]>;
}

interface Bounded {
  /** The most buckets to query. Default: the grouping's own, or 1,000. */
  readonly maxBuckets?: number | undefined;
}

export type Group<M extends Model, I extends AnyIdentity, Options> = Flat<
  { $identity: I["name"] } & KeyOf<I> & { count: number } & Totals<ColumnsOf<M>, Options>
>;

type ColumnOf<From> = From extends Bucket<infer Column> ? Column : From;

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

interface Filtered<M extends Model, Db> extends Zoned {
  /** Only these rows are grouped. An `undefined` inside it throws. */
  readonly where?: NoInfer<Where<Db[Uncapitalize<M["name"]> & keyof Db]>>;
}

interface Ordered<M extends Model, I extends AnyIdentity, Options> {
  /** Of the bucket, where the default is `"desc"`. With no bucket: of the columns, and `"asc"`. */
  readonly order?: "asc" | "desc" | undefined;
  /** In place of `order`: `{ count: "desc" }`, `{ sum: { cost: "desc" } }`, or parts. */
  readonly orderBy?: GroupOrderBy<I, Options> | undefined;
  /** Only the groups whose totals match, as in `{ count: { gte: 10 } }`. */
  readonly having?: GroupHaving<M, Options> | undefined;
}

interface Cursors {
  /** A page's `next`. */
  readonly after?: string | null | undefined;
  /** A page's `previous`. */
  readonly before?: string | null | undefined;
  /** Default: 50. */
  readonly take?: number | undefined;
}

type RowIn<M extends Model, Used> = Pick<ColumnsOf<M>, Used & keyof ColumnsOf<M>>;

/** The groups of one model's rows, each with a key of its own. */
export interface Grouping<M extends Model, I extends AnyIdentity, From, Options> {
  /** A page of groups, in any order and in either direction. */
  page<Db extends Client<M>>(
    db: Db,
    options?: Filtered<M, Db> & Ordered<M, I, Options> & Cursors & Bounded,
  ): Promise<Page<Group<M, I, Options>>>;

  /** The totals of every bucket in a range, oldest first. An empty one has the count 0. */
  series<Db extends Client<M>>(
    db: Db,
    options: Filtered<M, Db> & SeriesRange<I, From>,
  ): Promise<SeriesEntry<M, I, From, Options>[]>;
  /** The same for rows that are already in memory. */
  series(
    rows: readonly RowIn<M, UsedColumn<From, Options>>[],
    options: SeriesRange<I, From>,
  ): Promise<SeriesEntry<M, I, From, Options>[]>;

  /** The tagged key of the group that a row belongs to, for a link. */
  keyOf(
    row: RowIn<M, ColumnOf<From[keyof From]>>,
    options?: Zoned,
  ): Flat<{ $identity: I["name"] } & KeyOf<I>>;

  /** One group, or null when it has no rows. */
  find<Db extends Client<M>>(
    db: Db,
    key: KeySource<I>,
    options?: Filtered<M, Db>,
  ): Promise<Group<M, I, Options> | null>;

  /** One entry for each key, in the order asked, with null for a group that has no rows. */
  findMany<Db extends Client<M>>(
    db: Db,
    keys: readonly KeySource<I>[],
    options?: Filtered<M, Db>,
  ): Promise<(Group<M, I, Options> | null)[]>;

  /** The Prisma filter for exactly the group's rows. */
  where(key: KeySource<I>, options?: Zoned): Filter<ColumnsOf<M>, From>;

  /** Groups rows that are already in memory. */
  from(
    rows: Iterable<RowIn<M, UsedColumn<From, Options>>>,
    options?: Zoned & Ordered<M, I, Options>,
  ): Group<M, I, Options>[];
}
