import type { FinderTypes } from "./finder-types.ts";

/** What every write takes. */
interface DeleteOptions<Types extends FinderTypes> {
  /** The row is written only if it still matches. Of two calls that race on one `where`, one wins. */
  readonly where?: Types["where"];
  /** The client that your `$transaction(async (tx) => …)` was given. */
  readonly tx?: object;
  /** The segments outside the key, for `scope` and the finder's `where`. A mutation or a handler has passed its own. */
  readonly params?: Readonly<Record<string, string | number>>;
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

/** Writes under the rule. Each is one guarded statement, and throws `WriteError` where it refuses. */
export interface Writes<Types extends FinderTypes, Key, Row> {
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
    data: Types["data"],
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
    data: Types["data"],
    options?: UpdateOptions<Types>,
  ): Promise<{ count: number }>;

  /** Deletes those of the rows that still match, and counts them. */
  deleteMany<Given extends Writable<Types, Key>>(
    rows: readonly Given[] & NoInfer<OwnRow<Types, Key, Given>>,
    options?: DeleteOptions<Types>,
  ): Promise<{ count: number }>;
}
