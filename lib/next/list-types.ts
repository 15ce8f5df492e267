import type { Awaitable } from "../core/awaitable.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import type { FinderTypes } from "../finder/finder-types.ts";
import type { KnownFields } from "../finder/stray-types.ts";
import type { Parents } from "../resource/create-types.ts";
import type { RelationsOf } from "../resource/write-types.ts";
import type { UrlQuery } from "../routes/percent.ts";

/** Where a list page leads. Each is a query string, for `<Link href>`, and keeps the rest of the query. */
export interface ListLinks<Sort extends string = string> {
  /** Null on the last page. */
  readonly next: `?${string}` | null;
  /** Null on the first page. */
  readonly previous: `?${string}` | null;
  /** Null on the first page. */
  readonly first: `?${string}` | null;
  /** The first page of another order. */
  sorted(this: void, name: Sort): `?${string}`;
  /** The first page with these parameters changed. A null takes one out. */
  with(this: void, changes: Exclude<UrlQuery, URLSearchParams>): `?${string}`;
}

/** One page of a list, as `list` gives it. */
export interface ListPage<Row, Sort extends string = string> {
  /** Each has what its path needs. */
  readonly rows: Row[];
  /** The name of the order in use, if the finder has `sorts`. */
  readonly sort: [Sort] extends [never] ? undefined : Sort;
  /** The one of `rows` that the URL's `around` names, or null. */
  readonly around: Row | null;
  /** To the other pages, orders and filters. */
  readonly links: ListLinks<Sort>;
}

export interface ListNaming {
  /** Prefixes this list's query parameters, as in `done.after`, so that several lists share a page. */
  readonly name?: string;
}

export type Counted<Options> = "total" extends keyof Options
  ? {
      /** How many rows all pages have together. */
      readonly total: Options["total"] extends true ? number : number | undefined;
    }
  : unknown;

/** What `all` and `neighbours` take. */
export type Unpaged<Types extends FinderTypes> = Omit<Types["listOptions"], "take" | "total"> & {
  /** One of the finder's `sorts`. Default: the first. */
  readonly sort?: Types["sort"] | undefined;
  /** The route's segments outside the key, for `scope` and the finder's `where`. */
  readonly params?: Readonly<Record<string, string>>;
};

/** A list's `under`, for a finder of a model's rows. */
export type OfParents<I extends AnyIdentity> = {
  /** Only the rows of these parents, by the names of their relations. It needs no route. */
  readonly under?: Parents<RelationsOf<I>>;
};

export interface Batched {
  /** How many rows a batch has. Default: 500. */
  readonly size?: number;
}

export interface Limited {
  /** Past so many rows it throws. Default: 1,000. */
  readonly limit?: number;
}

/** The options that were passed, of which none may be unknown. */
export type Only<Options, Known> = Options & {
  readonly [Stray in Exclude<keyof Options, keyof Known>]: never;
} & NoInfer<KnownFields<Options["where" & keyof Options], Known["where" & keyof Known]>>;

export interface ListProps {
  readonly params?: Awaitable<object>;
  readonly searchParams: Awaitable<object>;
}
