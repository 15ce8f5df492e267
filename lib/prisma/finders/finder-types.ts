import type { Prisma } from "@prisma/client/extension";
import type { DynamicClientExtensionThis, GetResult } from "@prisma/client/runtime/client";
import type {
  BesideRows,
  CommonFinderOptions,
  FinderWhere,
  IfNarrower,
  ListOptions,
} from "../../engine/finder-options.ts";
import type {
  Closed,
  Guard,
  Ruled,
  Shown,
  StatedWrites,
} from "../../engine/rules/related-types.ts";
import type { Finder, FinderTypes, Unless } from "../../finder/finder-types.ts";
import type { KnownResult } from "../../finder/stray-types.ts";
import type { ListOrder, ModelNameOf, Payload, Scalars, Where } from "../client/client-types.ts";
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

type RelationPath<T> = RelationOf<T> | `${RelationOf<T>}.${string}`;

interface RowFinderOptions<
  T,
  Narrowing,
  Select,
  Include,
  Omitted,
  Sort extends string,
  Unfiltered,
> extends CommonFinderOptions<Narrowing, ListOrder<T>, Sort, Unfiltered> {
  /** The fields to read. The key, and what the path needs of the parents, are always read. */
  readonly select?: Prisma.Exact<Select, Argument<T, "select">>;
  /** Relations for `load`, `handler` and one row's mutation. Lists and bulk calls leave them out. */
  readonly include?: Prisma.Exact<Include, Argument<T, "include">>;
  /** The fields to leave out. */
  readonly omit?: Prisma.Exact<Omitted, Argument<T, "omit">>;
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
  readonly listOptions: ListOptions<Where<T>> & {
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

/** The finders of one model. */
interface ModelFinders<Db, Rules, T, Viewer> extends BesideRows<
  ModelNameOf<T>,
  Where<T>,
  NonNullable<Where<T>>,
  Viewer
> {
  /** A finder of its rows, for `resource`. It learns the key and the parents from the route. */
  <
    Select = undefined,
    Include = undefined,
    Omitted = undefined,
    Sort extends string = never,
    Unfiltered extends RelationPath<T> = never,
    Narrowing extends FinderWhere<Where<T>, Viewer> = FinderWhere<Where<T>, Viewer>,
  >(
    options?: RowFinderOptions<T, Narrowing, Select, Include, Omitted, Sort, Unfiltered> &
      KnownResult<Narrowing, Where<T>> &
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
}

/** What `finders` gives: a function for each model that has a rule. */
export type Finders<Db, Rules, Viewer = undefined> = {
  readonly [M in Ruled<Rules> & keyof Db]: ModelFinders<Db, Rules, Db[M], Viewer>;
};
