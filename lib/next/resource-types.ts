import type { AnyIdentity, KeyOf, KeySource } from "../core/identity-types.ts";
import type { Inputs } from "../core/key-types.ts";
import type {
  AnyRoute,
  GivenSegments,
  ParamsOf,
  RouteSource,
  ShapeOfRoute,
  Trailing,
} from "../routes/route-types.ts";
import type { IdentityOf } from "../routes/route.ts";

export type Target = AnyRoute | AnyIdentity;
export type Intent = "read" | "write";
export type Awaitable<T> = T | PromiseLike<T>;

type Outside<T> = T extends AnyRoute ? ShapeOfRoute<T>["outside"] : never;
type Scoped<T> = T extends AnyRoute ? ShapeOfRoute<T>["scope"] : never;

export interface ResourceContext<T> {
  /** The segments outside the key, decoded. They come from the request, so trust none. */
  readonly params: { readonly [Name in Outside<T>]: string };
  /** `"write"` in actions. */
  readonly intent: Intent;
}

export interface ActionContext<T> extends ResourceContext<T> {
  readonly form: FormData;
}

type KeyInputs<T> = Inputs<IdentityOf<T>["parts"]>;

type Scope<T> = (
  context: ResourceContext<T>,
) => Awaitable<(Partial<KeyInputs<T>> & Pick<KeyInputs<T>, Scoped<T> & keyof KeyInputs<T>>) | null>;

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
} & ([Scoped<T>] extends [never] ? unknown : { readonly scope: unknown });

export interface ActionOptions<T, Row> {
  /** Seeing a row is not permission to change it. Anything but `true` gives not-found. */
  readonly authorize: (row: Row, context: ActionContext<T>) => Awaitable<boolean>;
}

export interface BulkOptions {
  /** The most keys that are taken. Default: 10,000. */
  readonly limit?: number;
}

/** A server action whose key comes from the form, unless one is bound. */
export interface Action<Param, Args extends unknown[], Result> {
  (...args: Args): Promise<Result>;
  bind(thisArg: null, param: Param): (...args: Args) => Promise<Result>;
}

type FindOptions<T> = { readonly intent?: Intent } & ([Outside<T>] extends [never]
  ? unknown
  : { readonly params: ResourceContext<T>["params"] });

type Source<T> = T extends AnyRoute
  ? RouteSource<T["identity"], ShapeOfRoute<T>>
  : KeySource<IdentityOf<T>>;

/** What all resources have in common, for code that takes any of them. */
export interface AnyResource {
  readonly identity: AnyIdentity;
  findMany(params: readonly unknown[], options: never): Promise<unknown[]>;
}

export interface Resource<T, Row> {
  readonly identity: IdentityOf<T>;

  /**
   * The row, or `notFound()`. It takes a page's `params`, or the param if there is no route.
   * A layout, its page and their metadata share one query.
   */
  load(
    params: T extends AnyRoute ? Awaitable<object> : unknown,
    options?: { readonly intent?: Intent },
  ): Promise<Row>;

  /** The row that an untrusted param names, or null. */
  find(param: unknown, ...options: Trailing<FindOptions<T>>): Promise<Row | null>;

  /** One entry for each param, in order, from one lookup. */
  findMany(
    params: readonly unknown[],
    ...options: Trailing<FindOptions<T> & BulkOptions>
  ): Promise<(Row | null)[]>;

  /** For `<form action>`. */
  action<Result>(
    options: ActionOptions<T, Row>,
    handler: (row: Row, form: FormData, context: ActionContext<T>) => Awaitable<Result>,
  ): Action<string, [form: FormData], Result>;

  /** For `useActionState`. */
  stateAction<State>(
    options: ActionOptions<T, Row>,
    handler: (
      row: Row,
      previous: State,
      form: FormData,
      context: ActionContext<T>,
    ) => Awaitable<State>,
  ): Action<string, [previous: State, form: FormData], State>;

  /** Drops duplicates, and runs only if every row is found and allowed. */
  bulkAction<Result>(
    options: ActionOptions<T, Row> & BulkOptions,
    handler: (rows: Row[], form: FormData, context: ActionContext<T>) => Awaitable<Result>,
  ): Action<readonly string[], [form: FormData], Result>;

  /** Refreshes each record's page and cache tag. For a rename, pass both sides. */
  revalidate(...records: KeySource<IdentityOf<T>>[]): void;

  /** For `generateStaticParams`. */
  staticParams: T extends AnyRoute
    ? (
        rows: readonly Source<T>[],
        ...segments: Trailing<GivenSegments<ShapeOfRoute<T>>>
      ) => ParamsOf<T["pattern"]>[]
    : never;
}
