import type { Prisma } from "@prisma/client/extension";
import type { AnyIdentity } from "../core/identity-types.ts";
import type { Flat, Source } from "../core/key-types.ts";
import type { Parts } from "../core/part.ts";
import type { Page } from "../finder/finder-types.ts";
import type { ModelNameOf, OrderBy, Scalars, Where } from "./client/client-types.ts";

/** One model's keys, as the generator writes them. */
export interface ModelKeys {
  readonly parts: Parts;
  readonly key: readonly string[];
  readonly by: Readonly<Record<string, readonly string[]>>;
}

type KeysOf<Models, T> = Extract<Models[ModelNameOf<T> & keyof Models], ModelKeys>;

type FieldsOf<Keys extends ModelKeys, A> = A extends { by: infer By extends keyof Keys["by"] }
  ? Keys["by"][By]
  : Keys["key"];

/** The key that the call's `by` names, or else the model's own. */
type KeyArgument<Models, T, A, Keys extends ModelKeys = KeysOf<Models, T>> = NoInfer<
  Source<ModelNameOf<T>, Flat<Pick<Keys["parts"], FieldsOf<Keys, A>[number]>>, FieldsOf<Keys, A>>
>;

interface KeyNarrowing<Models, T> {
  /** Another unique key of the model, under Prisma's name for it. */
  by?: keyof KeysOf<Models, T>["by"];
  /** A row must match this as well as the key. An `undefined` inside it throws. */
  where?: Where<T>;
}

type SelectionArguments<T> = {
  [
    K in keyof Prisma.Args<T, "findFirst"> as K &
      ("select" | "include" | "omit" | "relationLoadStrategy")
  ]: Prisma.Args<T, "findFirst">[K];
};

type Read<Models, T> = Flat<KeyNarrowing<Models, T> & SelectionArguments<T>>;

interface Rekey {
  /** Lets the write change a key field, and with it the row's URL. */
  rekey?: boolean;
}

type WithOptional<Data, Field extends PropertyKey> = Data extends unknown
  ? Omit<Data, Field> & Partial<Pick<Data, Field & keyof Data>>
  : never;

interface UpsertArguments<Models, T, By> extends Rekey {
  by?: By;
  /** The key's own fields are filled in. */
  create: WithOptional<
    Prisma.Args<T, "upsert">["create"],
    FieldsOf<KeysOf<Models, T>, [By] extends [never] ? {} : { by: By }>[number]
  >;
  update: Prisma.Args<T, "upsert">["update"];
}

interface Paging<T> {
  /** A page's `next`. The page starts after that row, whether or not it still exists. */
  after?: string | null | undefined;
  /** The direction of the key, when there is no `orderBy`. */
  order?: "asc" | "desc";
  /** Plain columns, as Prisma takes them. The key breaks ties, in the direction of the last. */
  orderBy?: OrderBy<T>;
}

type ResultRow<T, A> = Prisma.Result<T, A, "findFirstOrThrow">;
type Query<Result> = Prisma.PrismaPromise<Result>;
type Exact<A, Shape> = Prisma.Exact<A, Flat<Shape>>;
type Count = { count: number };

type ListField<T> = {
  [F in keyof Scalars<T>]: Scalars<T>[F] extends readonly unknown[] ? F : never;
}[keyof Scalars<T>];
type ListOf<T, F> = Extract<Scalars<T>[F & keyof Scalars<T>], readonly unknown[]>;

interface ChangeList<Models> {
  <T, F extends ListField<T>, A>(
    this: T,
    key: KeyArgument<Models, T, A>,
    field: F,
    items: ListOf<T, F>[number] | object | readonly (ListOf<T, F>[number] | object)[],
    args?: Exact<A, KeyNarrowing<Models, T> & { of?: unknown }> & { of?: AnyIdentity },
  ): Promise<ListOf<T, F>>;
}

export interface Methods<Models> {
  /** The row with this key, or null. */
  findByKey<T, A>(
    this: T,
    key: KeyArgument<Models, T, A>,
    args?: Exact<A, Read<Models, T>>,
  ): Query<ResultRow<T, A> | null>;

  /** The row with this key. A miss is Prisma's error `P2025`. */
  findByKeyOrThrow<T, A>(
    this: T,
    key: KeyArgument<Models, T, A>,
    args?: Exact<A, Read<Models, T>>,
  ): Query<ResultRow<T, A>>;

  /** For untrusted input: a malformed param gives null, with no query. */
  findByParam<T, A>(
    this: T,
    param: unknown,
    args?: Exact<A, Read<Models, T>>,
  ): Query<ResultRow<T, A> | null>;

  /** For untrusted input: a malformed param, like a miss, is Prisma's error `P2025`. */
  findByParamOrThrow<T, A>(
    this: T,
    param: unknown,
    args?: Exact<A, Read<Models, T>>,
  ): Query<ResultRow<T, A>>;

  /** One entry for each key, in the order asked, with null for a miss. */
  findManyByKey<T, A>(
    this: T,
    keys: readonly KeyArgument<Models, T, A>[],
    args?: Exact<A, Read<Models, T>>,
  ): Promise<(ResultRow<T, A> | null)[]>;

  /** Throws `MissingRowsError`, which lists the misses. */
  findManyByKeyOrThrow<T, A>(
    this: T,
    keys: readonly KeyArgument<Models, T, A>[],
    args?: Exact<A, Read<Models, T>>,
  ): Promise<ResultRow<T, A>[]>;

  /** The rows that a list column refers to, in its order, with null for one that is gone. */
  findManyByReference<T, A>(
    this: T,
    references: readonly unknown[],
    args?: Exact<A, Read<Models, T>>,
  ): Promise<(ResultRow<T, A> | null)[]>;

  /** Updates the row with this key, and returns it. `data` may change the key only with `rekey`. */
  updateByKey<T, A>(
    this: T,
    key: KeyArgument<Models, T, A>,
    args: Exact<A, Read<Models, T> & Rekey & { data: Prisma.Args<T, "update">["data"] }>,
  ): Query<ResultRow<T, A>>;

  /** Updates the row with this key, or creates it. It is safe beside concurrent calls. */
  upsertByKey<T, A, By extends keyof KeysOf<Models, T>["by"] = never>(
    this: T,
    key: KeyArgument<Models, T, A>,
    args: Exact<A, Read<Models, T> & Rekey & { create: unknown; update: unknown }> &
      UpsertArguments<Models, T, By>,
  ): Query<ResultRow<T, A>>;

  /** Deletes the row with this key, and returns it. A miss is Prisma's error `P2025`. */
  deleteByKey<T, A>(
    this: T,
    key: KeyArgument<Models, T, A>,
    args?: Exact<A, Read<Models, T>>,
  ): Query<ResultRow<T, A>>;

  /** Updates the rows with these keys, all or nothing. */
  updateManyByKey<T, A>(
    this: T,
    keys: readonly KeyArgument<Models, T, A>[],
    args: Exact<
      A,
      KeyNarrowing<Models, T> & Rekey & { data: Prisma.Args<T, "updateMany">["data"] }
    >,
  ): Query<Count>;

  /** Deletes the rows with these keys, all or nothing. */
  deleteManyByKey<T, A>(
    this: T,
    keys: readonly KeyArgument<Models, T, A>[],
    args?: Exact<A, KeyNarrowing<Models, T>>,
  ): Query<Count>;

  /** A page in any order, whose cost does not depend on how deep it is. `take` defaults to 50. */
  pageByKey<T, A>(
    this: T,
    args?: Exact<
      A,
      Read<Models, T> & Paging<T> & { before?: string | null | undefined; take?: number }
    >,
  ): Promise<Page<ResultRow<T, A>>>;

  /** Every row in any order, `size` at a time. It defaults to 1,000. */
  batchesByKey<T, A>(
    this: T,
    args?: Exact<A, Read<Models, T> & Paging<T> & { size?: number }>,
  ): AsyncGenerator<ResultRow<T, A>[], void>;

  /** Atomically appends the values or records that a PostgreSQL list lacks. Returns the list. */
  addToList: ChangeList<Models>;

  /** Atomically removes values or records from a PostgreSQL list. Returns the list. */
  removeFromList: ChangeList<Models>;
}
