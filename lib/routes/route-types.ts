import type { Fields } from "../core/fields.ts";
import type { AnyIdentity, KeyOf } from "../core/identity-types.ts";
import type { Flat, Inputs, InputTuple, Row, Values } from "../core/key-types.ts";
import type { ColumnsOr } from "../model/facts.ts";
import type {
  GivenParents,
  IncludeOf,
  Lacking,
  Leaf,
  Nestable,
  ParentShapeOf,
  ParentsOf,
} from "./nest-types.ts";
import type { UrlQuery } from "./percent.ts";
import type { IfNeedsStated, ParentShape, RouteShape, UrlParts } from "./shape-types.ts";

type Folders<Pattern> = Pattern extends `/${infer Folder}/${infer Rest}`
  ? [Folder, ...Folders<`/${Rest}`>]
  : Pattern extends `/${infer Folder}`
    ? [Folder]
    : [];

type NameOf<Folder> = Folder extends `[...${infer Name}]`
  ? Name
  : Folder extends `[${infer Name}]`
    ? Name
    : never;

export type SegmentName<Pattern> = NameOf<Folders<Pattern>[number]>;

type LastName<List> = List extends [...infer Earlier, infer Last]
  ? [NameOf<Last>] extends [never]
    ? LastName<Earlier>
    : NameOf<Last>
  : never;

type Joined<List> = List extends [infer Folder extends string, ...infer Rest]
  ? `${Folder extends `(${string})` | `@${string}` ? "" : Folder extends `[${string}]` ? `/${string}` : `/${Folder}`}${Joined<Rest>}`
  : "";

/** The template type of a pattern's paths, which is what Next's `typedRoutes` accepts. */
export type PathOf<Pattern> = string extends Pattern ? string : Joined<Folders<Pattern>>;

/** The params that Next gives a page of this pattern. */
export type ParamsOf<Pattern> = {
  [Folder in Folders<Pattern>[number] as NameOf<Folder>]: Folder extends `[...${string}]`
    ? string[]
    : string;
};

type KeyFieldName<I extends AnyIdentity> = keyof I["parts"] & string;

type TitleRow<I extends AnyIdentity> = ColumnsOr<I, KeyOf<I>>;

/** An identity that was made by hand knows only its key, so any name may be a field of its rows. */
type ColumnName<I extends AnyIdentity> = keyof ColumnsOr<I, Fields> & string;

/** As a method, so that it may be annotated with a row that has relations too. */
type TitleFunction<I extends AnyIdentity> = { title(row: TitleRow<I>): string | null }["title"];

/** A segment whose spelling the app has already published. */
interface OwnSegment<I extends AnyIdentity> {
  /** Default: the field that the segment is named after, or all the rest for the last one. */
  readonly fields?: readonly KeyFieldName<I>[];
  /** Gets the decoded text. A throw, or a value that a part refuses, counts as not found. */
  parse(text: string): Partial<Row<I["name"], I["parts"]>> | null | undefined;
  format(key: KeyOf<I>): string;
}

/** The third argument of `route`. */
export interface RouteOptions<Pattern extends string, I extends AnyIdentity> {
  /** Spells segments as people do, as in `/users/jane.doe@example.com`. Nested routes inherit it. */
  readonly readable?: boolean;
  /** Key fields in the query string. If one is absent, the highest, the lowest or no row is meant. */
  readonly searchParams?: { readonly [F in KeyFieldName<I>]?: "desc" | "asc" | "required" };
  /** Puts a slug of this field, or of this function's result, before the last key: `/posts/hello-world--123`. */
  readonly title?: ColumnName<I> | TitleFunction<I>;
  /**
   * The fields that the route's functions read, such as `"name"` or `"owner.login"`. A route with a
   * function must have it to be a parent or to have a finder. A child carries only these.
   */
  readonly needs?: readonly (ColumnName<I> | `${string}.${string}`)[];
  /** Makes that slug, in place of the built-in function. */
  readonly slugify?: (title: string) => string;
  /** For each segment: the fields that it holds, a function of the row, or its own spelling. */
  readonly segments?: {
    readonly [Name in SegmentName<Pattern>]?:
      | readonly KeyFieldName<I>[]
      | ((row: never) => string | number | bigint)
      | OwnSegment<I>;
  };
  /** Fields that the login supplies. Those of the key stay out of the URL. */
  readonly scope?: readonly (KeyFieldName<I> | (keyof ColumnsOr<I, {}> & string))[];
  /** Segments outside the key that are percent-encoded, as most apps have them, not escaped. */
  readonly verbatim?: readonly string[];
  /** Static folders beside this route, which no key may be spelled as. */
  readonly reserved?: readonly string[];
  /** Reads an old URL that the route itself can't. It then redirects to today's. */
  readonly legacy?: (params: {
    readonly [Name in SegmentName<Pattern>]: string;
  }) => Partial<Row<I["name"], I["parts"]>> | null | undefined;
}

type Segments<Options> = Options extends { readonly segments: infer S } ? S : {};
type ScopeFields<Options> = Options extends { readonly scope: readonly (infer F extends string)[] }
  ? F
  : never;
type Matching<S, Kind> = { [Name in keyof S]: S[Name] extends Kind ? Name : never }[keyof S] &
  string;
type Placed<S> = { [Name in keyof S]: S[Name] extends readonly (infer F)[] ? F : never }[keyof S];

type InQuery<Options, Mode = string> = Options extends { readonly searchParams: infer Q }
  ? Matching<Q, Mode>
  : never;

type GivenSegmentName<Pattern, I extends AnyIdentity, Options, Supplied, S = Segments<Options>> =
  | Exclude<
      SegmentName<Pattern>,
      | LastName<Folders<Pattern>>
      | keyof S
      | Exclude<KeyFieldName<I>, ScopeFields<Options> | Placed<S> | InQuery<Options> | Supplied>
    >
  | Matching<S, readonly []>;

type OptionNeeds<Option, Key extends PropertyKey> = Option extends (row: infer R) => unknown
  ? R
  : Option extends { format(key: infer R): string }
    ? keyof R extends Key
      ? unknown
      : Omit<R, Key>
    : unknown;

type AllNeeds<S, Key extends PropertyKey> = [keyof S] extends [never]
  ? unknown
  : { [Name in keyof S]: (row: OptionNeeds<S[Name], Key>) => void }[keyof S] extends (
        row: infer R,
      ) => void
    ? R
    : never;

/** A `title` with no annotation takes every column, and there is no telling which it reads. */
type TitleNeeds<I extends AnyIdentity, Options> = Options extends { title(row: infer R): unknown }
  ? keyof TitleRow<I> extends keyof R
    ? unknown
    : R
  : unknown;

type StatedNames<Options> =
  | (Options extends { readonly title: infer Name extends string } ? Name : never)
  | (Options extends { readonly needs: readonly (infer Name extends string)[] } ? Name : never);

/** The row's own fields that `title` and `needs` name. */
type StatedFields<
  I extends AnyIdentity,
  Options,
  Names extends string = Exclude<StatedNames<Options>, `${string}.${string}`>,
> = [Names] extends [never]
  ? unknown
  : { [Name in Names]: Name extends keyof TitleRow<I> ? TitleRow<I>[Name] : Leaf };

type LacksNeeds<Options> = Options extends { readonly needs: readonly string[] }
  ? false
  : Options extends { readonly title: Function }
    ? true
    : [Matching<Segments<Options>, Function | { readonly format: Function }>] extends [never]
      ? false
      : true;

type Above<Parent, Name extends "outside" | "given"> = Parent extends ParentShape
  ? Parent["shape"][Name]
  : never;

export interface ShapeOf<
  Pattern,
  I extends AnyIdentity,
  Options,
  Parent extends ParentShape | false = false,
  Supplied extends string = Parent extends ParentShape
    ? keyof Parent["fields"] & KeyFieldName<I>
    : never,
  Outside extends string =
    | GivenSegmentName<Pattern, I, Options, Supplied>
    | Matching<Segments<Options>, Function>,
> {
  readonly scope: ScopeFields<Options>;
  readonly outside: Outside | Above<Parent, "outside">;
  readonly given: GivenSegmentName<Pattern, I, Options, Supplied> | Above<Parent, "given">;
  readonly row: AllNeeds<Segments<Options>, KeyFieldName<I>> &
    TitleNeeds<I, Options> &
    StatedFields<I, Options>;
  readonly stated: StatedFields<I, Options>;
  readonly lacksNeeds: LacksNeeds<Options>;
  readonly supplied: Exclude<Supplied, Placed<Segments<Options>>>;
  readonly query: InQuery<Options>;
  readonly optional: InQuery<Options, "asc" | "desc">;
  readonly keyNames: Exclude<SegmentName<Pattern>, Outside>;
  readonly parent: Parent;
}

/** A shape with other outside segments. */
interface Reshaped<Shape extends RouteShape, Outside extends string, Given extends string> {
  readonly scope: Shape["scope"];
  readonly outside: Outside;
  readonly given: Given;
  readonly row: Shape["row"];
  readonly stated: Shape["stated"];
  readonly lacksNeeds: Shape["lacksNeeds"] extends true ? true : false;
  readonly supplied: Shape["supplied"];
  readonly query: Shape["query"];
  readonly optional: Shape["optional"];
  readonly keyNames: Shape["keyNames"];
  readonly parent: Shape["parent"];
}

type OptionalParts<I extends AnyIdentity, Shape extends RouteShape> = Pick<
  I["parts"],
  Shape["optional"] & keyof I["parts"]
>;

type KeyRow<I extends AnyIdentity, Shape extends RouteShape> = [Shape["optional"]] extends [never]
  ? Row<I["name"], UrlParts<I, Shape>>
  : Row<I["name"], UrlParts<I, Shape>> & Partial<Inputs<OptionalParts<I, Shape>>>;

export type RouteRow<I extends AnyIdentity, Shape extends RouteShape> = KeyRow<I, Shape> &
  Shape["row"] &
  ParentsOf<Shape>;

export type RouteSource<I extends AnyIdentity, Shape extends RouteShape> =
  | RouteRow<I, Shape>
  | (RouteRow<I, Shape> & { readonly [other: string]: unknown })
  | (unknown extends Shape["row"]
      ? Shape["parent"] extends false
        ? InputTuple<I["parts"], I["fields"]>
        : never
      : never);

export type GivenSegments<Shape extends RouteShape> = {
  readonly [Name in Shape["given"]]: string | number;
} & { readonly [Name in Shape["outside"]]?: string | number };

/** One trailing argument, which may be left out when nothing in it is required. */
export type Trailing<Options> = {} extends Options ? [options?: Options] : [options: Options];

/** What may follow a path. */
export interface PathOptions {
  /** Null and undefined values are left out, and a list repeats its name. */
  readonly query?: UrlQuery | undefined;
  /** Without the `#`. */
  readonly hash?: string | undefined;
}

/** What all routes have in common, for code that takes any of them. */
export interface AnyRoute {
  readonly pattern: string;
  readonly identity: AnyIdentity;
  parse(params: unknown, searchParams?: unknown): object | null;
  /** Carries the types. It is absent at run time. */
  readonly "~shape"?: RouteShape;
}

/** What a resource or the record helpers are declared with. */
export type RouteOrIdentity = AnyRoute | AnyIdentity;

export type ShapeOfRoute<R extends AnyRoute> = NonNullable<R["~shape"]>;

type PathArguments<Shape extends RouteShape> = Flat<
  PathOptions & GivenSegments<Shape> & GivenParents<Shape>
>;

/** The source if it has all that the path needs, and else a sentence that says what it lacks. */
type Checked<
  Source,
  Shape extends RouteShape,
  Given,
  Lack extends string = Lacking<Source, Shape, Given>,
> = [Lack] extends [never] ? Source : `path needs ${Lack}`;

interface PlainPath<Pattern, I extends AnyIdentity, Shape extends RouteShape> {
  (source: RouteSource<I, Shape>, ...options: Trailing<PathArguments<Shape>>): PathOf<Pattern>;
}

interface CheckedPath<Pattern, I extends AnyIdentity, Shape extends RouteShape> {
  <Source extends KeyRow<I, Shape>, Options = {}>(
    source: Checked<Source, Shape, keyof Options>,
    ...options: {} extends PathArguments<Shape>
      ? [options?: Options & PathArguments<Shape>]
      : [options: Options & PathArguments<Shape>]
  ): PathOf<Pattern>;
}

/** A Next route pattern, joined to the identity of the record that it shows. */
export interface Route<Pattern extends string, I extends AnyIdentity, Shape extends RouteShape> {
  /** As the folders are named, the parents' too. */
  readonly pattern: Pattern;
  /** The identity of its record. */
  readonly identity: I;
  readonly "~shape"?: Shape;

  /** The record's URL, such as `"/stores/7/products/MUG-01"`. Its parents are read from the row. */
  readonly path: [unknown, Shape["parent"]] extends [Shape["row"], false]
    ? PlainPath<Pattern, I, Shape>
    : CheckedPath<Pattern, I, Shape>;

  /** The smallest Prisma `include` that gives `path` the parents that it needs. */
  readonly include: IncludeOf<Shape>;

  /** The key's fields from a page's params and query, or null. Never throws. */
  parse(
    this: void,
    params: unknown,
    searchParams?: unknown,
  ):
    | ([Shape["optional"]] extends [never]
        ? Values<UrlParts<I, Shape>>
        : Flat<Values<UrlParts<I, Shape>> & Partial<Values<OptionalParts<I, Shape>>>>)
    | null;

  /** A route below this one. Its own dynamic segments are outside the key. */
  child<const Suffix extends `/${string}`>(
    this: void,
    suffix: Suffix,
  ): Route<
    `${Pattern}${Suffix}`,
    I,
    Reshaped<Shape, Shape["outside"] | SegmentName<Suffix>, Shape["given"] | SegmentName<Suffix>>
  >;

  /**
   * The route of a record under this one's. Key fields that the parent supplies stay out of its URL.
   *
   * @example
   * ```ts
   * import { Product, Store } from "@/generated/identities";
   *
   * const shopRoute = route("/shop/[store]", Store.by.slug, { readable: true });
   * const itemRoute = shopRoute.nest("/[sku]", Product);
   *
   * itemRoute.path({ sku: "v1.2", store: { slug: "harbour-street" } }); // "/shop/harbour-street/v1.2"
   * ```
   */
  nest<
    const Suffix extends `/${string}`,
    Child extends AnyIdentity,
    const Options extends NestOptions<Suffix, Child>,
  >(
    this: void,
    suffix: Suffix,
    identity: IfNeedsStated<Shape, Pattern, Nestable<Child, I["name"], Options>>,
    options?: Options,
  ): Route<
    `${Pattern}${Suffix}`,
    Child,
    ShapeOf<Suffix, Child, Options, ParentShapeOf<Child, Options, I, Shape>>
  >;

  /** The same route with some segments outside the key set, such as the locale. */
  with<Name extends Shape["outside"]>(
    this: void,
    segments: { readonly [N in Name]: string | number },
  ): Route<Pattern, I, Reshaped<Shape, Shape["outside"], Exclude<Shape["given"], Name>>>;
}

/** The third argument of `nest`. */
export interface NestOptions<Pattern extends string, I extends AnyIdentity> extends RouteOptions<
  Pattern,
  I
> {
  /** The to-one relations that lead to the parent, as in `"env.project"`. Default: the only foreign key. */
  readonly through?: string;
  /** For a hand-made identity: its fields that hold the parent's, as in `{ projectId: "id" }`. Beside `through`, they may be outside the key. */
  readonly fields?: { readonly [F in KeyFieldName<I> | (string & {})]?: string };
}
