import type { Awaitable } from "../core/awaitable.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import type { Finder, FinderContext, FinderTypes, Purpose } from "../finder/finder-types.ts";
import type { KnownResult } from "../finder/stray-types.ts";
import type { GroupOrderBy } from "../groups/group-types.ts";
import type { Model } from "../model/facts.ts";
import type { Group, GroupHaving } from "./groups/grouping-types.ts";

type Asking<Viewer> = FinderContext & { readonly viewer: Viewer };

/** A function is given the context, so a filter that is itself a function can only be its result. */
export type FinderWhere<Where, Viewer, Plain = Where> =
  | Plain
  | null
  | ((context: Asking<Viewer>) => Awaitable<NonNullable<Where> | null>);

/** The options of a finder of rows, other than its selection. */
export interface CommonFinderOptions<Narrowing, Order, Sort extends string, Unfiltered> {
  /** Narrows the rule for this resource alone. */
  readonly where?: Narrowing;
  /** Relations that are read, counted and filtered without their model's rule, as in `"posts.comments"`. */
  readonly unfiltered?: readonly Unfiltered[];
  /** The orders that `list` offers, by name. The first is the default. */
  readonly sorts?: { readonly [Name in Sort]: Order };
  /** Lets a null part of the key, spelled `~null`, find a row. */
  readonly nulls?: boolean;
}

export interface ListOptions<Where> {
  /** How many rows a page has. Default: 50. */
  readonly take?: number;
  /** Also counts the rows of all pages. */
  readonly total?: boolean;
  /** Narrows this call alone. An `undefined` inside it throws. */
  readonly where?: Where;
}

export type IfNarrower<Other, Own> = keyof Other extends keyof Own
  ? keyof Own extends keyof Other
    ? never
    : Other
  : never;

interface GroupTypes<
  Where,
  Viewer,
  M extends Model,
  I extends AnyIdentity,
  Options,
  Sort extends string,
> extends FinderTypes {
  readonly name: I["name"];
  readonly row: Group<M, I, Options>;
  readonly bulkRow: Group<M, I, Options>;
  readonly sort: Sort;
  readonly viewer: Viewer;
  readonly listOptions: ListOptions<Where> & { readonly having?: GroupHaving<M, Options> };
  readonly listed: Group<M, I, Options>;
}

/** What the finders of one model have, besides the one of its rows. `Ruling` is its rule as a filter. */
export interface BesideRows<Name extends string, Where, Ruling, Viewer, Plain = Where> {
  /** A finder of its groups. Only the rows that the rule allows are counted. */
  groups<
    M extends Model & { readonly name: Name },
    I extends AnyIdentity,
    Options,
    Sort extends string = never,
    Narrowing extends FinderWhere<Where, Viewer, Plain> = FinderWhere<Where, Viewer, Plain>,
  >(
    grouping: { readonly "~types"?: [M, I, Options]; readonly keyOf: unknown },
    options?: {
      /** Narrows the rule for this resource alone. */
      readonly where?: Narrowing;
      /** The orders that `list` offers, by name: a direction of the bucket, or an `orderBy`. */
      readonly sorts?: {
        readonly [Order in Sort]: "asc" | "desc" | GroupOrderBy<I, Options>;
      };
      /** The zone of the buckets, in place of the grouping's own. */
      readonly timeZone?: string | ((context: Asking<Viewer>) => Awaitable<string | undefined>);
    } & KnownResult<Narrowing, Where>,
  ): Finder<GroupTypes<Where, Viewer, M, I, Options, Sort>>;

  /**
   * The rule as a filter, for your own queries. It is for the current viewer, and for reads unless
   * `intent` says otherwise. In a mutation or a writing handler, `intent` is required.
   */
  where(context?: { readonly intent?: Purpose; readonly viewer?: Viewer }): Promise<Ruling>;
}

export interface FindersOptions<Models extends PropertyKey, Viewer> {
  /** Gives whoever is asking, for the rules. It is called once in a render or a mutation. */
  readonly viewer?: () => Awaitable<Viewer>;
  /** Remembers former keys, so that old URLs redirect. */
  readonly history?: {
    /** A model with the fields `key String @id` and `target String`. */
    readonly model: Models;
    /** For each model, the name of a unique key that a rename does not change. Default: the primary key. */
    readonly lasting?: { readonly [M in Models]?: string };
  };
}

export type ClientOf<Given> = Given extends (context: never) => infer Db ? Awaited<Db> : Given;
