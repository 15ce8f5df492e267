import type { AnyIdentity } from "../core/identity-types.ts";
import type { Flat } from "../core/key-types.ts";
import type { Finder, FinderTypes, Neighbours, Unless } from "../finder/finder-types.ts";
import type { Creates } from "../resource/create-types.ts";
import type { Writes } from "../resource/write-types.ts";
import type { Leaf, ParentsOf, Stored } from "../routes/nest-types.ts";
import type { AnyRoute, ShapeOfRoute } from "../routes/route-types.ts";
import type { IdentityOf } from "../routes/route.ts";
import type { IfNeedsStated } from "../routes/shape-types.ts";
import type {
  Batched,
  Counted,
  Limited,
  ListNaming,
  ListPage,
  ListProps,
  OfParents,
  Only,
  Unpaged,
} from "./list-types.ts";
import type { Resource, Scope, Viewing } from "./resource-types.ts";

type Scoped<T, Types extends FinderTypes> = Finder<Types> & {
  /** Fields that the login supplies, or null for no access. A request can't override them. */
  readonly scope?: Scope<T, Viewing<Types["viewer"]>>;
};

/** The finder if it can serve the target, and else a sentence that says why not. */
export type Fitting<
  T,
  Types extends FinderTypes,
  Name extends string = IdentityOf<T>["name"],
> = Name extends Types["name"]
  ? T extends AnyRoute
    ? IfNeedsStated<ShapeOfRoute<T>, T["pattern"], Scoped<T, Types>>
    : Scoped<T, Types>
  : `This finder is for ${Types["name"]}, but the route is for ${Name}.`;

/** What a finder adds to each row, so that its path can be written. */
type ForPath<T> = T extends AnyRoute
  ? Stored<T["identity"]["parts"]> & ParentsOf<ShapeOfRoute<T>> & ShapeOfRoute<T>["stated"]
  : Stored<IdentityOf<T>["parts"]>;

/** The row's own fields keep their types, which a `result` extension may have changed. */
type With<Row, Added> = Flat<
  Omit<Added, keyof Row> & {
    [F in keyof Row]: F extends keyof Added ? WithField<Row[F], Added[F]> : Row[F];
  }
>;
type WithField<Own, Added> = [Added] extends [Leaf]
  ? Exclude<Own, null extends Added ? never : null>
  : With<NonNullable<Own>, Added>;

type Listed<Types extends FinderTypes, Options, Paged> = With<
  (Types & { readonly options: Options })["listed"],
  ForPath<Paged>
>;

type Listable<Types extends FinderTypes, Options> = NoInfer<
  Types extends { readonly ruled: unknown }
    ? Unless<(Types & { readonly options: Options })["listProblem"]>
    : unknown
>;

/** What `find` and `findMany` take, if the finder's lists take it. */
type Narrowing<Types extends FinderTypes> = Pick<
  Types["listOptions"],
  "where" & keyof Types["listOptions"]
>;

/** A resource whose rows come from a finder. `Paged` is the target whose pages it refreshes. */
export interface FinderResource<T, Types extends FinderTypes, Paged = T>
  extends
    Resource<
      T,
      With<Types["row"], ForPath<Paged> & ForPath<T>>,
      With<Types["bulkRow"], ForPath<Paged> & ForPath<T>>,
      Types["row"],
      Types["viewer"],
      Narrowing<Types>,
      Types extends { readonly stated: infer Stated } ? Stated : never
    >,
    Creates<
      Types,
      IdentityOf<Paged>,
      With<Types["row"], ForPath<Paged> & ForPath<T>>,
      Stored<IdentityOf<T>["parts"]>,
      Paged extends AnyRoute ? ShapeOfRoute<Paged>["scope"] : never
    >,
    Writes<Types, IdentityOf<Paged>, With<Types["row"], ForPath<Paged> & ForPath<T>>> {
  /**
   * The rows under the parents and key fields in a page's params. It reads `after`, `before`,
   * `sort` and `around` from the query string. A missing or hidden parent is a 404. An API
   * passes its `Request` in place of the props.
   *
   * @example
   * ```tsx
   * import Link from "next/link";
   * import { products } from "@/resources";
   *
   * export default async function Page(props: PageProps<"/stores/[storeId]">) {
   *   const { rows, links } = await products.list(props, { take: 20 });
   *   return <p>{rows.length} products {links.next && <Link href={links.next}>Next</Link>}</p>;
   * }
   * ```
   */
  list<
    Options extends Types["listOptions"] & ListNaming & OfParents<IdentityOf<Paged>> = Omit<
      Types["listOptions"],
      "total"
    > & {},
  >(
    props: ListProps | Request,
    options?: Only<Options, Types["listOptions"] & ListNaming & OfParents<IdentityOf<Paged>>> &
      Listable<Types, Options>,
  ): Promise<ListPage<Listed<Types, Options, Paged>, Types["sort"]> & Counted<Options>>;

  /** Every row that the rule allows, for a select, a sidebar or a sitemap. It reads no params. */
  all<
    Options extends Unpaged<Types> & Limited & OfParents<IdentityOf<Paged>> = Unpaged<Types> & {},
  >(
    options?: Only<Options, Unpaged<Types> & Limited & OfParents<IdentityOf<Paged>>> &
      Listable<Types, Options>,
  ): Promise<Listed<Types, Options, Paged>[]>;

  /**
   * Every row that the rule allows, some at a time, for an export or a sitemap. Memory holds one batch.
   *
   * @example
   * ```ts
   * import { products } from "@/resources";
   *
   * for await (const rows of products.batches({ under: { store: { id: 7 } } })) console.log(rows.length);
   * ```
   */
  batches<
    Options extends Unpaged<Types> & Batched & OfParents<IdentityOf<Paged>> = Unpaged<Types> & {},
  >(
    options?: Only<Options, Unpaged<Types> & Batched & OfParents<IdentityOf<Paged>>> &
      Listable<Types, Options>,
  ): AsyncGenerator<Listed<Types, Options, Paged>[], void>;

  /** The rows before and after one, under its own parents. */
  neighbours<Options extends Unpaged<Types> = Unpaged<Types> & {}>(
    row: ForPath<Paged>,
    options?: Only<Options, Unpaged<Types>> & Listable<Types, Options>,
  ): Promise<Neighbours<Listed<Types, Options, Paged>>>;

  /**
   * The same resource for one viewer, with no need of a request. It never falls back to the session.
   *
   * @example
   * ```ts
   * import { db } from "@/db";
   * import { productRoute } from "@/routes";
   *
   * const currentUser = async () => ({ storeId: 7 });
   * const find = finders(db, { product: ({ viewer }) => ({ storeId: viewer.storeId }) }, { viewer: currentUser });
   *
   * await resource(productRoute, find.product()).as({ storeId: 8 }).find("7_MUG-01"); // not found
   * ```
   */
  as(
    viewer: [Types["viewer"]] extends [undefined]
      ? "as() needs the option viewer of finders()."
      : Types["viewer"],
  ): FinderResource<T, Types, Paged>;

  /** The same resource under another unique key: one rule, and one set of pages to refresh. */
  by<I extends AnyIdentity & { readonly name: Types["name"] }>(
    identity: I,
  ): FinderResource<I, Types, Paged>;
}
