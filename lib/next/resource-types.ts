import type { Awaitable } from "../core/awaitable.ts";
import type { AnyIdentity, KeyOf, KeySource, RowOf } from "../core/identity-types.ts";
import type { Inputs } from "../core/key-types.ts";
import type { Intent, Purpose } from "../finder/finder-types.ts";
import type { ColumnsOr } from "../model/facts.ts";
import type {
  BulkMutationResult,
  Failing,
  Mutation,
  MutationResult,
  Parsed,
  RowInputOptions,
  StatingUpdate,
} from "../resource/mutate/mutation-types.ts";
import type { FormTarget } from "../routes/form-target.ts";
import type {
  AnyRoute,
  GivenSegments,
  ParamsOf,
  RouteSource,
  ShapeOfRoute,
  Trailing,
} from "../routes/route-types.ts";
import type { IdentityOf } from "../routes/route.ts";
import type { RequestOptions, RouteHandler, WithData } from "./handler-types.ts";
import type { Routed } from "./routed.ts";

type Outside<T> = T extends AnyRoute ? ShapeOfRoute<T>["outside"] : never;
type FromLogin<T> = T extends AnyRoute ? ShapeOfRoute<T>["scope"] : never;

/** The second argument of a hand-written `find`. */
export interface ResourceContext<T> {
  /** The segments outside the key, decoded. They come from the request, so trust none. */
  readonly params: { readonly [Name in Outside<T>]: string };
  /** `"write"` in mutations, and in handlers of methods other than GET, HEAD and OPTIONS. */
  readonly intent: Intent;
}

/** What `authorize` and a handler are told of a mutation. */
export interface ActionContext<T> extends ResourceContext<T> {
  /** As it was sent. It is empty when the mutation was called with no form. */
  readonly form: FormData;
}

type KeyInputs<T> = Inputs<IdentityOf<T>["parts"]>;

type Scopable<T> = KeyInputs<T> & Omit<ColumnsOr<IdentityOf<T>, {}>, keyof KeyInputs<T>>;

/** Fields that the login supplies, or null for no access. */
export type Scope<T, Context = unknown> = (
  context: ResourceContext<T> & Context,
) => Awaitable<
  (Partial<KeyInputs<T>> & Pick<Scopable<T>, FromLogin<T> & keyof Scopable<T>>) | null
>;

/** What a rule, `authorize` and a handler are told of who is asking. */
export interface Viewing<Viewer> {
  /** What the option `viewer` of `finders` gave, or what was passed to `as`. */
  readonly viewer: Viewer;
}

export type ResourceOptions<T, Row> = {
  readonly find: (
    key: KeyOf<IdentityOf<T>>,
    context: ResourceContext<T>,
  ) => Awaitable<Row | null | undefined>;
  /** One entry for each key, in order. Without it, `find` runs once for each. */
  readonly findMany?: (
    keys: KeyOf<IdentityOf<T>>[],
    context: ResourceContext<T>,
  ) => Awaitable<readonly (NoInfer<Row> | null | undefined)[]>;
  /** Key fields that the login supplies, or null for no access. A request can't override them. */
  readonly scope?: Scope<T>;
} & ([FromLogin<T>] extends [never] ? unknown : { readonly scope: unknown });

interface RowAuthorizeOption<T, Row, Viewer> {
  /** Seeing a row is not permission to change it. Anything but `true` is a refusal. */
  readonly authorize: (row: Row, context: ActionContext<T> & Viewing<Viewer>) => Awaitable<boolean>;
}

/** What a stored row can be found for. */
type Finds = Exclude<Purpose, "create">;

interface IntentOption<Wanted = Finds> {
  /** The rule that finds the row. Default: `"write"`. With `"read"`, a reader can add a comment to it. */
  readonly intent?: Wanted;
}

/** `authorize` may be left out for the `Stated` writes, since the rule says who may make those. */
type ActionOptions<T, Row, Viewer, Stated = never> = [Stated] extends [never]
  ? RowAuthorizeOption<T, Row, Viewer> & IntentOption
  : | (RowAuthorizeOption<T, Row, Viewer> & IntentOption)
    | (Partial<RowAuthorizeOption<T, Row, Viewer>> &
        ("write" extends Stated ? IntentOption<Stated> : Required<IntentOption<Stated>>));

export interface BulkOptions {
  /** The most keys that are taken. Default: 10,000. */
  readonly limit?: number;
}

type FindOptions<T> = { readonly intent?: Finds } & (T extends AnyRoute
  ? [Outside<T>] extends [never]
    ? unknown
    : { readonly params: ResourceContext<T>["params"] }
  : OtherKeyParams);

interface Redirecting {
  /** Where a row that has moved leads: this page's own route, if it is a child's. A layout passes `false`, and gets the row. */
  readonly redirect?: AnyRoute | false;
}

interface OtherKeyParams {
  /** Under `by`: the route's segments outside the key, for `scope` and the finder's `where`. */
  readonly params?: Readonly<Record<string, string>>;
}

type PathRow<T> = T extends AnyRoute
  ? RouteSource<T["identity"], ShapeOfRoute<T>>
  : KeySource<IdentityOf<T>>;

/** What all resources have in common, for code that takes any of them. */
export interface AnyResource {
  readonly identity: AnyIdentity;
  findMany(params: readonly unknown[], options: never): Promise<unknown[]>;
}

interface HandlerOptions<T, Row, Viewer> {
  /** Required for every method but GET, HEAD and OPTIONS, unless a rule is stated for that write. Anything but `true` is a refusal. */
  readonly authorize?: (
    row: Row,
    context: ResourceContext<T> & Viewing<Viewer> & { readonly request: Request },
  ) => Awaitable<boolean>;
}

type RequestHandler<T, Row, Viewer, Told = Failing> = (
  row: Row,
  request: Request,
  context: ResourceContext<T> & Viewing<Viewer> & Told,
) => Awaitable<Response>;

/** A route or an identity with its finder. `Row` is what `load` gives, and the others are narrower. */
export interface Resource<
  T,
  Row,
  BulkRow = Row,
  Selected = Row,
  Viewer = unknown,
  Narrowing = unknown,
  Stated = never,
> {
  /** The key that rows are asked for by. */
  readonly identity: IdentityOf<T>;

  /**
   * The row, or `notFound()`. It takes a page's `params`, its whole props, or the param if there is
   * no route. A layout, its page and their metadata share one query. A row that has moved redirects.
   */
  load(
    params: T extends AnyRoute ? Awaitable<object> : unknown,
    options?: { readonly intent?: Finds } & (T extends AnyRoute ? Redirecting : OtherKeyParams),
  ): Promise<Row>;

  /** The row that an untrusted param names, or null. */
  find(param: unknown, ...options: Trailing<FindOptions<T> & Narrowing>): Promise<Row | null>;

  /** One entry for each param, in order, from one lookup. */
  findMany(
    params: readonly unknown[],
    ...options: Trailing<FindOptions<T> & Narrowing & BulkOptions>
  ): Promise<(BulkRow | null)[]>;

  /**
   * A server action that returns its failures. It finds the row, authorises, checks the input, runs
   * the handler, and refreshes the row's page and the current one.
   *
   * @example
   * ```ts
   * import { z } from "zod";
   * import { products } from "@/resources";
   *
   * export const retitle = products.mutation(
   *   { input: z.object({ title: z.string().min(1) }) },
   *   (product, data) => products.update(product, data),
   * );
   * ```
   */
  mutation<
    Returned,
    Input = undefined,
    Data = undefined,
    Reply = undefined,
    Update extends boolean | undefined = undefined,
    Defaults = {},
  >(
    options: ActionOptions<T, Row, Viewer, Stated> &
      RowInputOptions<Input, Data, Returned, Reply, Update, Defaults>,
    handler: (
      row: Row,
      data: Parsed<Input, Data, Update>,
      context: ActionContext<T> & Viewing<Viewer> & Failing,
    ) => Returned,
  ): Mutation<string, Input, MutationResult<Awaited<Reply>>>;

  /** The same for a list of params, or a form of `<KeyCheckbox>`es. */
  bulkMutation<
    Returned,
    Input = undefined,
    Data = undefined,
    Reply = undefined,
    Update extends boolean | undefined = undefined,
    Defaults = {},
  >(
    options: ActionOptions<T, BulkRow, Viewer, Stated> &
      RowInputOptions<Input, Data, Returned, Reply, Update, Defaults> &
      BulkOptions & {
        /** Rows that are refused for these reasons are left out, where they would fail the whole. */
        readonly skip?: readonly ("not-found" | "forbidden")[];
      },
    handler: (
      rows: BulkRow[],
      data: Parsed<Input, Data, Update>,
      context: ActionContext<T> &
        Viewing<Viewer> &
        Failing & { readonly skipped: readonly string[] },
    ) => Returned,
  ): Mutation<readonly string[], Input, BulkMutationResult<Awaited<Reply>>>;

  /** A route handler that is given the row. A miss is a JSON 404. */
  handler(handle: RequestHandler<T, Selected, Viewer>): RouteHandler;
  /** The same with an `input`, and with `authorize`, which every method but GET, HEAD and OPTIONS needs, unless a rule is stated for that write. */
  handler<
    Input = undefined,
    Data = undefined,
    Update extends boolean | undefined = undefined,
    Defaults = {},
  >(
    options: HandlerOptions<T, Row, Viewer> &
      RequestOptions<Input, Data, Update, Defaults> &
      StatingUpdate<Update, Defaults>,
    handle: RequestHandler<T, Selected, Viewer, WithData<Input, Data, Update>>,
  ): RouteHandler;

  /** Refreshes each record's page and cache tag. For a rename, pass both sides. */
  revalidate(...records: KeySource<IdentityOf<T>>[]): void;

  /** After your own change of a key: remembers the old one, and refreshes both pages. `update` does this itself. */
  renamed(
    before: RowOf<IdentityOf<T>>,
    after: RowOf<IdentityOf<T>>,
    options?: { readonly tx?: object },
  ): Promise<void>;

  readonly "~form": FormTarget<T>;
  readonly "~route": T extends AnyRoute ? Routed : undefined;

  /** For `generateStaticParams`. */
  staticParams: T extends AnyRoute
    ? (
        rows: readonly PathRow<T>[],
        ...segments: Trailing<GivenSegments<ShapeOfRoute<T>>>
      ) => ParamsOf<T["pattern"]>[]
    : never;
}
