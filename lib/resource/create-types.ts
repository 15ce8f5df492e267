import type { AnyIdentity } from "../core/identity-types.ts";
import type { FinderTypes } from "../finder/finder-types.ts";
import type { CallOptions, Data, RelationsOf } from "./write-types.ts";

type ForeignKeyOf<Relation> = Relation extends { readonly foreignKey: infer Columns }
  ? Columns
  : never;

/** For each relation whose foreign key the model has, a row with the fields that it refers to. */
export type Parents<Relations> = {
  readonly [
    Name in keyof Relations as [ForeignKeyOf<Relations[Name]>] extends [never] ? never : Name
  ]?: { readonly [Field in keyof ForeignKeyOf<Relations[Name]>]: unknown };
};

type ColumnsUnder<Relations, Under> = {
  [Name in keyof Under & keyof Relations]: ForeignKeyOf<Relations[Name]>[keyof ForeignKeyOf<
    Relations[Name]
  >];
}[keyof Under & keyof Relations];

type Optional<Given, Filled> = Omit<Given, Filled & keyof Given> &
  Partial<Pick<Given, Filled & keyof Given>>;

/** A new row's columns. Those that `under` and `scope` fill may be left out. */
type NewData<Types extends FinderTypes, I extends AnyIdentity, Under, Scoped> = Types extends {
  readonly newData: infer Given;
}
  ? Data<Types, I, Optional<Given, ColumnsUnder<RelationsOf<I>, Under> | Scoped>>
  : "This finder can't create.";

interface UpsertOptions<Under> extends CallOptions {
  /** Rows of other models, by the names of the relations whose foreign keys they set. */
  readonly under?: Under;
}

interface CreateOptions<Under, MayLeave> extends UpsertOptions<Under> {
  /** For a row that its maker may not read. It needs a `create` in the rule, and gives only the key. */
  readonly mayLeave?: MayLeave;
}

/** Creates under the rule. Each writes all or nothing, and throws `WriteError` where it refuses. */
export interface Creates<Types extends FinderTypes, I extends AnyIdentity, Row, Key, Scoped> {
  /**
   * Creates a row from plain columns, gives it as `load` would, and refreshes its page. The row
   * must meet the rule, and each of its foreign keys must name a row that the viewer can see.
   *
   * @example
   * ```ts
   * import { products } from "@/resources";
   *
   * await products.create({ storeId: 7, sku: "MUG-02", title: "Mug", price: 9 });
   * ```
   */
  create<Under extends Parents<RelationsOf<I>> = {}, MayLeave extends boolean = false>(
    data: NoInfer<NewData<Types, I, Under, Scoped>>,
    options?: CreateOptions<Under, MayLeave>,
  ): Promise<MayLeave extends true ? Key : Row>;

  /** Creates up to 10,000 rows, and counts them. A refusal has the row's `index`. */
  createMany<Under extends Parents<RelationsOf<I>> = {}>(
    rows: readonly NoInfer<NewData<Types, I, Under, Scoped>>[],
    options?: CreateOptions<Under, boolean>,
  ): Promise<{ count: number }>;

  /** Updates the row that has this resource's key, or else creates it. A hidden row's key is `"taken"`. */
  upsert<Under extends Parents<RelationsOf<I>> = {}>(
    data: NoInfer<NewData<Types, I, Under, Scoped>>,
    options?: UpsertOptions<Under>,
  ): Promise<Row>;

  /** Upserts up to 10,000 rows, and counts those that it created or changed. */
  upsertMany<Under extends Parents<RelationsOf<I>> = {}>(
    rows: readonly NoInfer<NewData<Types, I, Under, Scoped>>[],
    options?: UpsertOptions<Under>,
  ): Promise<{ count: number }>;
}
