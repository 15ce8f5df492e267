import type { AnyIdentity, KeyOf, KeySource } from "../../core/identity-types.ts";
import type { Flat } from "../../core/key-types.ts";
import type { Page } from "../../finder/finder-types.ts";
import type { Bucket } from "../../groups/buckets.ts";
import type { GroupOf, Having, Ordered, TotalOptions, Totals } from "../../groups/group-types.ts";
import type { ColumnsOf, Model } from "../../model/facts.ts";

export interface Zoned {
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

export type ColumnOf<From> = From extends Bucket<infer Column> ? Column : From;

type UsedColumn<From, Options> =
  | ColumnOf<From[keyof From]>
  | Extract<Options[keyof Options], readonly unknown[]>[number];

/** What a data layer takes as a client of a model, and as a filter. The filter may depend on `this["db"]`. */
export interface GroupingLayer {
  readonly client: object;
  readonly db: unknown;
  readonly where: unknown;
}

interface Filtered<L extends GroupingLayer, Db> extends Zoned {
  /** Only these rows are grouped. An `undefined` inside it throws. */
  readonly where?: NoInfer<(L & { readonly db: Db })["where"]>;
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

/** What a grouping can do on every data layer. */
export interface GroupingMethods<
  L extends GroupingLayer,
  M extends Model,
  I extends AnyIdentity,
  From,
  Options,
> {
  /** For a finder's types. It is absent at run time. */
  readonly "~types"?: [M, I, Options];

  /** A page of groups, in any order and in either direction. */
  page<Db extends L["client"]>(
    db: Db,
    options?: Filtered<L, Db> & Ordered<ColumnsOf<M>, I, Options> & Cursors & Bounded,
  ): Promise<Page<Group<M, I, Options>>>;

  /** The totals of every bucket in a range, oldest first. An empty one has the count 0. */
  series<Db extends L["client"]>(
    db: Db,
    options: Filtered<L, Db> & SeriesRange<I, From>,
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
  find<Db extends L["client"]>(
    db: Db,
    key: KeySource<I>,
    options?: Filtered<L, Db>,
  ): Promise<Group<M, I, Options> | null>;

  /** One entry for each key, in the order asked, with null for a group that has no rows. */
  findMany<Db extends L["client"]>(
    db: Db,
    keys: readonly KeySource<I>[],
    options?: Filtered<L, Db>,
  ): Promise<(Group<M, I, Options> | null)[]>;

  /** Groups rows that are already in memory. */
  from(
    rows: Iterable<RowIn<M, UsedColumn<From, Options>>>,
    options?: Zoned & Ordered<ColumnsOf<M>, I, Options>,
  ): Group<M, I, Options>[];
}
