import type { AnyIdentity, RowOf } from "../core/identity-types.ts";
import type { FinderTypes } from "../finder/finder-types.ts";
import type { SchemaOf } from "../model/facts.ts";

/** What every write takes. */
export interface CallOptions {
  /** The client that your `$transaction(async (tx) => …)` was given. */
  readonly tx?: object;
  /** The segments outside the key, for `scope` and the finder's `where`. A mutation or a handler has passed its own. */
  readonly params?: Readonly<Record<string, string | number>>;
}

interface DeleteOptions<Types extends FinderTypes> extends CallOptions {
  /** The row is written only if it still matches. Of two calls that race on one `where`, one wins. */
  readonly where?: Types["where"];
}

interface UpdateOptions<Types extends FinderTypes> extends DeleteOptions<Types> {
  /** Lets the change take the row out of the rule, as a soft delete or a hand-over does. */
  readonly mayLeave?: boolean;
}

type Writable<Types extends FinderTypes, Key> = Types extends { readonly data: unknown }
  ? Types["bulkRow"] | Key
  : "This finder can't write.";

type ForeignField<Types extends FinderTypes, Given> = string extends keyof Given
  ? never
  : Types extends { readonly field: infer Field }
    ? Exclude<keyof Given, Field | keyof Types["row"]> & string
    : never;

/** True if it has exactly the fields of another model's row, and is neither this finder's row nor its bare key. */
type IsLookalike<Types extends FinderTypes, Key, Given, Other> = Given extends Types["bulkRow"]
  ? false
  : keyof Given extends keyof Key
    ? false
    : Other extends Given
      ? Given extends Other
        ? true
        : false
      : false;

/** Nothing for a row of this model, and else a sentence that says what is wrong. */
type OwnRow<Types extends FinderTypes, Key, Given> = [ForeignField<Types, Given>] extends [never]
  ? true extends IsLookalike<
      Types,
      Key,
      Given,
      Types extends { lookalike: infer Other } ? Other : never
    >
    ? `This looks like a row of another model. Pass a row of ${Types["name"]}, or only its key.`
    : unknown
  : `${Types["name"]} has no field ${ForeignField<Types, Given>}. Pass a row of ${Types["name"]}, or only its key.`;

export type RelationsOf<I extends AnyIdentity> = SchemaOf<I>[I["name"] & keyof SchemaOf<I>];

/** For each column of a foreign key whose model has no rule, a sentence that says so. */
type ClosedColumns<Types extends FinderTypes, Relations> = Types extends {
  readonly ruled: infer Ruled;
}
  ? {
      readonly [
        Name in Exclude<keyof Relations, Types["unfiltered"]> as Relations[Name] extends {
          readonly model: infer Model extends string;
          readonly foreignKey: infer Columns;
        }
          ? Uncapitalize<Model> extends Ruled
            ? never
            : Columns[keyof Columns] & string
          : never
      ]?: Relations[Name] extends { readonly model: infer Model extends string }
        ? `${Model} has no rule, so this can't be set. Add ${Uncapitalize<Model>} to the rules of finders(). A rule with only public fields needs a where.`
        : never;
    }
  : {};

/** A closed column takes only null. */
export type Data<
  Types extends FinderTypes,
  I extends AnyIdentity,
  Given = Types["data"],
  Closed = [RelationsOf<I>] extends [never] ? {} : ClosedColumns<Types, RelationsOf<I>>,
> = [keyof Closed] extends [never]
  ? Given
  : WithClosed<Given, { [Column in keyof Closed]?: Closed[Column] | null }>;

type WithClosed<Given, Closed> = Given extends unknown ? Omit<Given, keyof Closed> & Closed : never;

/** Writes under the rule. Each is one guarded statement, and throws `WriteError` where it refuses. */
export interface Writes<Types extends FinderTypes, I extends AnyIdentity, Row, Key = RowOf<I>> {
  /**
   * Changes the row's columns, and gives it as `load` would. It refuses a change that would lead
   * outside the rule, stores a former key if history is on, and refreshes the row's pages.
   *
   * @example
   * ```ts
   * import { products } from "@/resources";
   *
   * const mug = await products.load({ storeId: "7", id: "MUG-01" });
   * await products.update(mug, { price: 12 }, { where: { price: mug.price } });
   * ```
   */
  update<Given extends Writable<Types, Key>>(
    row: Given & NoInfer<OwnRow<Types, Key, Given>>,
    data: Data<Types, I>,
    options?: UpdateOptions<Types>,
  ): Promise<Row>;

  /** Deletes the row. Of two calls that race, one gets the reason `"not-found"`. */
  delete<Given extends Writable<Types, Key>>(
    row: Given & NoInfer<OwnRow<Types, Key, Given>>,
    options?: DeleteOptions<Types>,
  ): Promise<void>;

  /** Changes those of the rows that still match, and counts them. It changes no unique key. */
  updateMany<Given extends Writable<Types, Key>>(
    rows: readonly Given[] & NoInfer<OwnRow<Types, Key, Given>>,
    data: Data<Types, I>,
    options?: UpdateOptions<Types>,
  ): Promise<{ count: number }>;

  /** Deletes those of the rows that still match, and counts them. */
  deleteMany<Given extends Writable<Types, Key>>(
    rows: readonly Given[] & NoInfer<OwnRow<Types, Key, Given>>,
    options?: DeleteOptions<Types>,
  ): Promise<{ count: number }>;

  /**
   * Whether the viewer may update or delete the row, for showing a button. The write asks again.
   *
   * @example
   * ```ts
   * import { products } from "@/resources";
   *
   * const mug = await products.load({ storeId: "7", id: "MUG-01" });
   * const showsDelete = await products.can("delete", mug);
   * ```
   */
  can<Given extends Writable<Types, Key>>(
    operation: "update" | "delete",
    row: Given & NoInfer<OwnRow<Types, Key, Given>>,
    options?: CallOptions,
  ): Promise<boolean>;

  /** The same for each row of a list, in order, from one statement. */
  canEach<Given extends Writable<Types, Key>>(
    operation: "update" | "delete",
    rows: readonly Given[] & NoInfer<OwnRow<Types, Key, Given>>,
    options?: CallOptions,
  ): Promise<boolean[]>;
}
