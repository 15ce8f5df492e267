import type { AnyIdentity, KeyOf, KeySource } from "../core/identity-types.ts";
import type { Flat } from "../core/key-types.ts";
import type { DecimalLike } from "../core/kinds/numbers.ts";
import type { Page } from "../finder/finder-types.ts";
import type { Bucket } from "../groups/buckets.ts";
import type { GroupOf, Having, Ordered, TotalOptions, Totals } from "../groups/group-types.ts";
import type { ColumnsOf, Model } from "../model/facts.ts";
import type { Where } from "./client/client-types.ts";

interface Zoned {
  /** An IANA name such as `"Europe/Paris"`. */
  readonly timeZone?: string | undefined;
}

export interface GroupingOptions<Columns> extends TotalOptions<Columns> {
  /** The most buckets in a series, or in an order by a total. Default: 1,000. */
  readonly maxBuckets?: number;
}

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

export type Group<M extends Model, I extends AnyIdentity, Options> = GroupOf<
  ColumnsOf<M>,
  I,
  Options
>;

type ColumnOf<From> = From extends Bucket<infer Column> ? Column : From;

type UsedColumn<From, Options> =
  | ColumnOf<From[keyof From]>
  | Extract<Options[keyof Options], readonly unknown[]>[number];

type FilterOfGroup<Columns, From> = {
  [P in keyof From as ColumnOf<From[P]> & string]?: From[P] extends Bucket<infer Column>
    ? { gte?: Date; lt?: Date; in?: [] } | Extract<Columns[Column & keyof Columns], null>
    : Columns[From[P] & keyof Columns] extends DecimalLike | null
      ? string | Extract<Columns[From[P] & keyof Columns], null>
      : Columns[From[P] & keyof Columns];
};

type ClientWith<M extends Model> = { readonly [Name in Uncapitalize<M["name"]>]: object };

interface Filtered<M extends Model, Db> extends Zoned {
  /** Only these rows are grouped. An `undefined` inside it throws. */
  readonly where?: NoInfer<Where<Db[Uncapitalize<M["name"]> & keyof Db]>>;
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
  page<Db extends ClientWith<M>>(
    db: Db,
    options?: Filtered<M, Db> & Ordered<ColumnsOf<M>, I, Options> & Cursors & Bounded,
  ): Promise<Page<Group<M, I, Options>>>;

  /** The totals of every bucket in a range, oldest first. An empty one has the count 0. */
  series<Db extends ClientWith<M>>(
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
  find<Db extends ClientWith<M>>(
    db: Db,
    key: KeySource<I>,
    options?: Filtered<M, Db>,
  ): Promise<Group<M, I, Options> | null>;

  /** One entry for each key, in the order asked, with null for a group that has no rows. */
  findMany<Db extends ClientWith<M>>(
    db: Db,
    keys: readonly KeySource<I>[],
    options?: Filtered<M, Db>,
  ): Promise<(Group<M, I, Options> | null)[]>;

  /** The Prisma filter for exactly the group's rows. */
  where(key: KeySource<I>, options?: Zoned): FilterOfGroup<ColumnsOf<M>, From>;

  /** Groups rows that are already in memory. */
  from(
    rows: Iterable<RowIn<M, UsedColumn<From, Options>>>,
    options?: Zoned & Ordered<ColumnsOf<M>, I, Options>,
  ): Group<M, I, Options>[];
}
