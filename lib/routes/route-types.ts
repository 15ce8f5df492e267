import type { AnyIdentity, KeyOf } from "../core/identity-types.ts";
import type { Flat, InputTuple, Row, Values } from "../core/key-types.ts";
import type { Query } from "./percent.ts";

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
  ? `${Folder extends `(${string})` ? "" : Folder extends `[${string}]` ? `/${string}` : `/${Folder}`}${Joined<Rest>}`
  : "";

/** The template type of a pattern's paths, which is what Next's `typedRoutes` accepts. */
export type PathOf<Pattern> = string extends Pattern ? string : Joined<Folders<Pattern>>;

/** The params that Next gives a page of this pattern. */
export type ParamsOf<Pattern> = {
  [Folder in Folders<Pattern>[number] as NameOf<Folder>]: Folder extends `[...${string}]`
    ? string[]
    : string;
};

type Field<I extends AnyIdentity> = keyof I["parts"] & string;

/** A segment whose spelling the app has already published. */
interface OwnSegment<I extends AnyIdentity> {
  /** Default: the field that the segment is named after, or all the rest for the last one. */
  readonly fields?: readonly Field<I>[];
  /** Gets the decoded text. A throw, or a value that a part refuses, counts as not found. */
  parse(text: string): Partial<Row<I["name"], I["parts"]>> | null | undefined;
  format(key: KeyOf<I>): string;
}

export interface RouteOptions<Pattern extends string, I extends AnyIdentity> {
  /** For each segment: the fields that it holds, a function of the row, or its own spelling. */
  readonly segments?: {
    readonly [Name in SegmentName<Pattern>]?:
      | readonly Field<I>[]
      | ((row: never) => string | number | bigint)
      | OwnSegment<I>;
  };
  /** Key fields that the login supplies, and that stay out of the URL. */
  readonly scope?: readonly Field<I>[];
  /** Segments outside the key that are percent-encoded, as most apps have them, not escaped. */
  readonly verbatim?: readonly string[];
  /** Static folders beside this route, which no key may be spelled as. */
  readonly reserved?: readonly string[];
  /** Reads an old URL that the route itself can't. It then redirects to today's. */
  readonly legacy?: (params: {
    readonly [Name in SegmentName<Pattern>]: string;
  }) => Partial<Row<I["name"], I["parts"]>> | null | undefined;
}

/** What a route's options come to, for the types of its methods. */
export interface RouteShape {
  /** Key fields that are not in the URL. */
  readonly scope: string;
  /** Segments outside the key. */
  readonly outside: string;
  /** Those of them that `path` must be given. */
  readonly given: string;
  /** What a row must have besides its key. */
  readonly row: unknown;
}

type Segments<Options> = Options extends { readonly segments: infer S } ? S : {};
type Scope<Options> = Options extends { readonly scope: readonly (infer F extends string)[] }
  ? F
  : never;
type Matching<S, Kind> = { [Name in keyof S]: S[Name] extends Kind ? Name : never }[keyof S] &
  string;
type Placed<S> = { [Name in keyof S]: S[Name] extends readonly (infer F)[] ? F : never }[keyof S];

type Given<Pattern, I extends AnyIdentity, Options, S = Segments<Options>> =
  | Exclude<
      SegmentName<Pattern>,
      LastName<Folders<Pattern>> | keyof S | Exclude<Field<I>, Scope<Options> | Placed<S>>
    >
  | Matching<S, readonly []>;

type Needs<Option, Key extends PropertyKey> = Option extends (row: infer R) => unknown
  ? R
  : Option extends { format(key: infer R): string }
    ? keyof R extends Key
      ? unknown
      : Omit<R, Key>
    : unknown;

type AllNeeds<S, Key extends PropertyKey> = [keyof S] extends [never]
  ? unknown
  : { [Name in keyof S]: (row: Needs<S[Name], Key>) => void }[keyof S] extends (
        row: infer R,
      ) => void
    ? R
    : never;

export interface ShapeOf<Pattern, I extends AnyIdentity, Options> {
  readonly scope: Scope<Options>;
  readonly outside: Given<Pattern, I, Options> | Matching<Segments<Options>, Function>;
  readonly given: Given<Pattern, I, Options>;
  readonly row: AllNeeds<Segments<Options>, Field<I>>;
}

type UrlParts<I extends AnyIdentity, Shape extends RouteShape> = Omit<I["parts"], Shape["scope"]>;

export type RouteRow<I extends AnyIdentity, Shape extends RouteShape> = Row<
  I["name"],
  UrlParts<I, Shape>
> &
  Shape["row"];

export type RouteSource<I extends AnyIdentity, Shape extends RouteShape> =
  | RouteRow<I, Shape>
  | (RouteRow<I, Shape> & { readonly [other: string]: unknown })
  | (unknown extends Shape["row"] ? InputTuple<I["parts"], I["fields"]> : never);

export type GivenSegments<Shape extends RouteShape> = {
  readonly [Name in Shape["given"]]: string | number;
} & { readonly [Name in Shape["outside"]]?: string | number };

/** One trailing argument, which may be left out when nothing in it is required. */
export type Trailing<Options> = {} extends Options ? [options?: Options] : [options: Options];

export interface PathOptions {
  readonly query?: Query | undefined;
  /** Without the `#`. */
  readonly hash?: string | undefined;
}

/** What all routes have in common, for code that takes any of them. */
export interface AnyRoute {
  readonly pattern: string;
  readonly identity: AnyIdentity;
  parse(params: unknown): object | null;
  /** Carries the types. It is absent at run time. */
  readonly "~shape"?: RouteShape;
}

export type ShapeOfRoute<R extends AnyRoute> = NonNullable<R["~shape"]>;

export interface Route<Pattern extends string, I extends AnyIdentity, Shape extends RouteShape> {
  readonly pattern: Pattern;
  readonly identity: I;
  readonly "~shape"?: Shape;

  /** `"/stores/7/products/MUG-01"` */
  path(
    this: void,
    source: RouteSource<I, Shape>,
    ...options: Trailing<Flat<PathOptions & GivenSegments<Shape>>>
  ): PathOf<Pattern>;

  /** The key's fields from a page's params, or null. Never throws. */
  parse(this: void, params: unknown): Values<UrlParts<I, Shape>> | null;

  /** A route below this one. Its own dynamic segments are outside the key. */
  child<const Suffix extends `/${string}`>(
    this: void,
    suffix: Suffix,
  ): Route<
    `${Pattern}${Suffix}`,
    I,
    {
      scope: Shape["scope"];
      outside: Shape["outside"] | SegmentName<Suffix>;
      given: Shape["given"] | SegmentName<Suffix>;
      row: Shape["row"];
    }
  >;

  /** The same route with some segments outside the key set, such as the locale. */
  with<Name extends Shape["outside"]>(
    this: void,
    segments: { readonly [N in Name]: string | number },
  ): Route<
    Pattern,
    I,
    {
      scope: Shape["scope"];
      outside: Shape["outside"];
      given: Exclude<Shape["given"], Name>;
      row: Shape["row"];
    }
  >;
}
