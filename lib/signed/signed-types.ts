import type { Awaitable } from "../core/awaitable.ts";
import type { AnyIdentity, KeyOf, RowOf } from "../core/identity-types.ts";
import type { FinderTypes, Intent } from "../finder/finder-types.ts";
import type { SignedRoute } from "../next/routed.ts";
import type {
  Failing,
  Mutation,
  MutationResult,
  Parsed,
  RowInputOptions,
} from "../resource/mutate/mutation-types.ts";
import type { Writes } from "../resource/write-types.ts";
import type { PathOf, PathOptions, SegmentName } from "../routes/route-types.ts";
import type { StateValue } from "./state.ts";
import type { Duration, SignerOptions } from "./tokens.ts";

/** The third argument of `signedResource`. */
export interface SignedResourceOptions<I extends AnyIdentity, Row> extends Signing<Row> {
  /** Called only with a key that this app has signed. */
  readonly find: (key: KeyOf<I>) => Awaitable<Row | null | undefined>;
}

export interface Signing<Row> extends SignerOptions {
  /** When this changes, the row's earlier links stop working. `false` says that nothing spends them. */
  readonly state: false | ((row: NoInfer<Row>) => StateValue);
}

type StateColumns<Row> = {
  [Field in keyof Row as NonNullable<Row[Field]> extends StateValue ? Field : never]: Row[Field];
};

/** A row that `create` has given lacks the finder's relations, and will do if `state` reads none. */
export type Signable<I extends AnyIdentity, Row> = StateColumns<Row> & RowOf<I>;

/** `"expired"` is said only of a link that would otherwise have worked. */
export type SignedCheck<Row> =
  | { readonly ok: true; readonly row: Row }
  | { readonly ok: false; readonly reason: "expired" | "invalid" };

/** A page that is reached by a link which is itself the permission. */
export interface SignedResource<Pattern extends string, Row, Source = Row> {
  /** A new link to the row. Segments before the token, such as the locale, are passed by name. */
  path(
    this: void,
    row: Source,
    options?: PathOptions & { readonly [Name in SegmentName<Pattern>]?: string | number } & {
      /** This link's lifetime, in place of the resource's. */
      readonly expiresIn?: Duration;
    },
  ): PathOf<Pattern>;
  readonly "~route": SignedRoute;
  /** The row, or why there is none. It takes a page's params. */
  check(this: void, params: Awaitable<object>): Promise<SignedCheck<Row>>;
  /** The row, or `notFound()`. */
  load(this: void, params: Awaitable<object>): Promise<Row>;
  /** As a resource's `mutation`, but its key is the token: bind it, or send it in a field named as its segment is. */
  mutation<
    Returned,
    Input = undefined,
    Data = undefined,
    Reply = undefined,
    Update extends boolean | undefined = undefined,
    Defaults = {},
  >(
    options: RowInputOptions<Input, Data, Returned, Reply, Update, Defaults> & {
      /** `"read"` finds the row under the finder's rule for reads. */
      readonly intent?: Intent;
      /** A further check. Without it, the link is enough. */
      readonly authorize?: (row: Row, context: { readonly form: FormData }) => Awaitable<boolean>;
    },
    handler: (
      row: Row,
      data: Parsed<Input, Data, Update>,
      context: { readonly form: FormData } & Failing,
    ) => Returned,
  ): Mutation<string, Input, MutationResult<Awaited<Reply>>>;
}

export type TypesFor<I extends AnyIdentity> = FinderTypes & { readonly name: I["name"] };

/** With a finder, a link can be spent under its rule. */
export type OfFinder<
  Pattern extends string,
  I extends AnyIdentity,
  Types extends FinderTypes,
  Source,
> = SignedResource<Pattern, Types["row"] & RowOf<I>, Source> &
  Pick<Writes<Types, I, Types["row"] & RowOf<I>>, "update" | "delete">;
