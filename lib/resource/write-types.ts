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

type Writable<Types extends FinderTypes, Row> = Types extends { readonly data: unknown }
  ? Row
  : "This finder can't write.";

/** Writes under the rule. Each finds its rows again, and throws `WriteError` where it refuses. */
export interface Writes<Types extends FinderTypes, Given, Row> {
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
  update(
    row: Writable<Types, Given>,
    data: Types["data"],
    options?: UpdateOptions<Types>,
  ): Promise<Row>;

  /** Deletes the row. Of two calls that race, one gets the reason `"not-found"`. */
  delete(row: Writable<Types, Given>, options?: DeleteOptions<Types>): Promise<void>;

  /** Changes those of the rows that still match, and counts them. It changes no unique key. */
  updateMany(
    rows: readonly Writable<Types, Given>[],
    data: Types["data"],
    options?: UpdateOptions<Types>,
  ): Promise<{ count: number }>;

  /** Deletes those of the rows that still match, and counts them. */
  deleteMany(
    rows: readonly Writable<Types, Given>[],
    options?: DeleteOptions<Types>,
  ): Promise<{ count: number }>;
}
