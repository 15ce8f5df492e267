import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import type { DecimalLike } from "../core/kinds/numbers.ts";
import type {
  ColumnOf,
  GroupingLayer,
  GroupingMethods,
  Zoned,
} from "../engine/groups/grouping-types.ts";
import type { Bucket } from "../groups/buckets.ts";
import type { ColumnsOf, Model } from "../model/facts.ts";
import type { Where } from "./client/client-types.ts";

type FilterOfGroup<Columns, From> = {
  [P in keyof From as ColumnOf<From[P]> & string]?: From[P] extends Bucket<infer Column>
    ? { gte?: Date; lt?: Date; in?: [] } | Extract<Columns[Column & keyof Columns], null>
    : Columns[From[P] & keyof Columns] extends DecimalLike | null
      ? string | Extract<Columns[From[P] & keyof Columns], null>
      : Columns[From[P] & keyof Columns];
};

interface PrismaGrouping<M extends Model> extends GroupingLayer {
  readonly client: { readonly [Name in Uncapitalize<M["name"]>]: object };
  readonly where: Where<this["db"][Uncapitalize<M["name"]> & keyof this["db"]]>;
}

/** The groups of one model's rows, each with a key of its own. */
export interface Grouping<
  M extends Model,
  I extends AnyIdentity,
  From,
  Options,
> extends GroupingMethods<PrismaGrouping<M>, M, I, From, Options> {
  /** The Prisma filter for exactly the group's rows. */
  where(key: KeySource<I>, options?: Zoned): FilterOfGroup<ColumnsOf<M>, From>;
}
