import type { Prisma } from "@prisma/client/extension";
import type { DynamicClientExtensionThis, GetResult } from "@prisma/client/runtime/client";
import type { Awaitable } from "../../core/awaitable.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import type {
  Finder,
  FinderContext,
  FinderTypes,
  Purpose,
  Unless,
} from "../../finder/finder-types.ts";
import type { GroupOrderBy } from "../../groups/group-types.ts";
import type { Model } from "../../model/facts.ts";
import type { ModelNameOf, OrderBy, Payload, Scalars, Where } from "../client/client-types.ts";
import type { Group, GroupHaving, Grouping } from "../grouping-types.ts";
import type { Closed, Guard, Ruled, Shown, StatedWrites } from "./related-types.ts";
import type { ModelsOf } from "./rule-types.ts";

/** `Prisma.Result` ignores a client's global `omit`, which only the client's own type holds. */
type GlobalOmit<Db> =
  Db extends DynamicClientExtensionThis<infer TypeMap, infer _Callback, infer _Extensions>
    ? TypeMap["globalOmitOptions"]
    : {};

type RowWith<Db, T, A> =
  Payload<T> extends infer P extends PayloadShape
    ? GetResult<P, A, "findFirstOrThrow", GlobalOmit<Db>>
    : never;

/** The same row as the rules leave it. */
type ShownWith<Db, G extends Guard, T, A> = Shown<G, Payload<T>, A, RowWith<Db, T, A>>;

interface PayloadShape {
  name: string;
  scalars: Record<string, unknown>;
  objects: Record<string, unknown>;
  composites: Record<string, unknown>;
}

type RelationOf<T> =
  Payload<T> extends { objects: infer Relations } ? keyof Relations & string : never;

type Arguments<T> = Prisma.Args<T, "findFirst">;
type Argument<T, Name> = Arguments<T>[Name & keyof Arguments<T>];

/** An argument that was passed. One that was not is left out, where `undefined` would change the row's type. */
type Passed<Name extends string, Value> = [Value] extends [undefined] ? {} : { [_ in Name]: Value };

type Asking<Viewer> = FinderContext & { readonly viewer: Viewer };

type FinderWhere<T, Viewer> =
  | Where<T>
  | null
  | ((context: Asking<Viewer>) => Awaitable<NonNullable<Where<T>> | null>);

type RelationPath<T> = RelationOf<T> | `${RelationOf<T>}.${string}`;

interface RowFinderOptions<T, Viewer, Select, Include, Omitted, Sort extends string, Unfiltered> {
  /** Narrows the rule for this resource alone. */
  readonly where?: FinderWhere<T, Viewer>;
  /** The fields to read. The key, and what the path needs of the parents, are always read. */
  readonly select?: Prisma.Exact<Select, Argument<T, "select">>;
  /** Relations for `load`, `handler` and one row's mutation. Lists and bulk calls leave them out. */
  readonly include?: Prisma.Exact<Include, Argument<T, "include">>;
  /** Relations that are read, counted and filtered without their model's rule, as in `"posts.comments"`. */
  readonly unfiltered?: readonly Unfiltered[];
  /** The fields to leave out. */
  readonly omit?: Prisma.Exact<Omitted, Argument<T, "omit">>;
  /** The orders that `list` offers, by name. The first is the default. */
  readonly sorts?: { readonly [Name in Sort]: OrderBy<T> };
  /** Lets a null part of the key, spelled `~null`, find a row. */
  readonly nulls?: boolean;
}

interface ListOptions<T> {
  /** How many rows a page has. Default: 50. */
  readonly take?: number;
  /** Also counts the rows of all pages. */
  readonly total?: boolean;
  /** Narrows this call alone. An `undefined` inside it throws. */
  readonly where?: Where<T>;
}

type ListedWith<Select, Omitted, Options> = Options extends { readonly select: infer Own }
  ? Including<Own, undefined, Options>
  : Including<Select, Omitted, Options>;

type Including<Select, Omitted, Options> = Options extends { readonly include: infer Include }
  ? [Select] extends [undefined]
    ? Passed<"omit", Omitted> & { include: Include }
    : { select: Select & Include }
  : Passed<"select", Select> & Passed<"omit", Omitted>;

interface RowTypes<
  Db,
  G extends Guard,
  T,
  Viewer,
  Select,
  Include,
  Omitted,
  Sort extends string,
> extends FinderTypes {
  readonly name: ModelNameOf<T>;
  readonly row: ShownWith<
    Db,
    G,
    T,
    Passed<"select", Select> & Passed<"omit", Omitted> & Passed<"include", Include>
  >;
  readonly bulkRow: ShownWith<Db, G, T, Passed<"select", Select> & Passed<"omit", Omitted>>;
  readonly sort: Sort;
  readonly viewer: Viewer;
  readonly listOptions: ListOptions<T> & {
    /** Relations to load. The finder's own `include` does not apply to lists. */
    readonly include?: Argument<T, "include">;
    /** The fields to read, in place of the finder's. What the path needs is always read. */
    readonly select?: Argument<T, "select">;
  };
  readonly listed: ShownWith<Db, G, T, ListedWith<Select, Omitted, this["options"]>>;
  readonly listProblem: Closed<G, Payload<T>, ListedWith<Select, Omitted, this["options"]>>;
  readonly ruled: Ruled<G["rules"]>;
  readonly unfiltered: G["unfiltered"];
  readonly data: Prisma.Args<T, "updateMany">["data"] & {
    readonly [Name in RelationOf<T>]?: never;
  };
  readonly newData: Exclude<Prisma.Args<T, "createMany">["data"], readonly unknown[]>;
  readonly stated: StatedWrites<G["rules"], Payload<T>>;
  readonly where: Where<T>;
  readonly field:
    | keyof Scalars<T>
    | keyof RowWith<Db, T, {}>
    | RelationOf<T>
    | "_count"
    | "$identity";
  readonly lookalike: { [M in ModelsOf<Db>]: IfNarrower<Scalars<Db[M]>, Scalars<T>> }[ModelsOf<Db>];
}

type IfNarrower<Other, Own> = keyof Other extends keyof Own
  ? keyof Own extends keyof Other
    ? never
    : Other
  : never;

interface GroupTypes<
  T,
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
  readonly listOptions: ListOptions<T> & { readonly having?: GroupHaving<M, Options> };
  readonly listed: Group<M, I, Options>;
}

/** The finders of one model. */
interface ModelFinders<Db, Rules, T, Viewer> {
  /** A finder of its rows, for `resource`. It learns the key and the parents from the route. */
  <
    Select = undefined,
    Include = undefined,
    Omitted = undefined,
    Sort extends string = never,
    Unfiltered extends RelationPath<T> = never,
  >(
    options?: RowFinderOptions<T, Viewer, Select, Include, Omitted, Sort, Unfiltered> &
      NoInfer<
        Unless<
          Closed<
            { rules: Rules; unfiltered: Unfiltered },
            Payload<T>,
            Passed<"select", Select> & Passed<"include", Include>
          >
        >
      >,
  ): Finder<
    RowTypes<
      Db,
      { rules: Rules; unfiltered: Unfiltered },
      T,
      Viewer,
      Select,
      Include,
      Omitted,
      Sort
    >
  >;

  /** A finder of its groups. Only the rows that the rule allows are counted. */
  groups<
    M extends Model & { readonly name: ModelNameOf<T> },
    I extends AnyIdentity,
    From,
    Options,
    Sort extends string = never,
  >(
    grouping: Grouping<M, I, From, Options>,
    options?: {
      /** Narrows the rule for this resource alone. */
      readonly where?: FinderWhere<T, Viewer>;
      /** The orders that `list` offers, by name: a direction of the bucket, or an `orderBy`. */
      readonly sorts?: {
        readonly [Name in Sort]: "asc" | "desc" | GroupOrderBy<I, Options>;
      };
      /** The zone of the buckets, in place of the grouping's own. */
      readonly timeZone?: string | ((context: Asking<Viewer>) => Awaitable<string | undefined>);
    },
  ): Finder<GroupTypes<T, Viewer, M, I, Options, Sort>>;

  /**
   * The rule as a filter, for your own queries. It is for the current viewer, and for reads unless
   * `intent` says otherwise. In a mutation or a writing handler, `intent` is required.
   */
  where(context?: {
    readonly intent?: Purpose;
    readonly viewer?: Viewer;
  }): Promise<NonNullable<Where<T>>>;
}

/** What `finders` gives: a function for each model that has a rule. */
export type Finders<Db, Rules, Viewer = undefined> = {
  readonly [M in Ruled<Rules> & keyof Db]: ModelFinders<Db, Rules, Db[M], Viewer>;
};

export interface FindersOptions<Db, Viewer> {
  /** Gives whoever is asking, for the rules. It is called once in a render or a mutation. */
  readonly viewer?: () => Awaitable<Viewer>;
  /** Remembers former keys, so that old URLs redirect. */
  readonly history?: {
    /** A model with the fields `key String @id` and `target String`. */
    readonly model: ModelsOf<Db>;
    /** For each model, the name of a unique key that a rename does not change. Default: the primary key. */
    readonly lasting?: { readonly [M in ModelsOf<Db>]?: string };
  };
}

export type ClientOf<Given> = Given extends (context: never) => infer Db ? Awaited<Db> : Given;
