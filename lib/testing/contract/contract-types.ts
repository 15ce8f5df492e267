import type { AnyIdentity } from "../../core/identity-types.ts";
import type { Finder } from "../../finder/finder-types.ts";

/** A runner's `test`, such as that of Vitest or `node:test`. */
export interface ContractTest {
  /** Declares a case. */
  (name: string, run: () => Promise<void>): unknown;
  /** Declares a case that is not run. */
  skip(name: string, run: () => Promise<void>): unknown;
}

/** The key that rows are asked for by, and their finder. */
type Subject = readonly [identity: AnyIdentity, finder: Finder];

/** A table that the contract fills. */
export type ContractTable = "org" | "member" | "board" | "card";

/** The finders to check, and a way to their tables. docs/finders.md has the tables and the rules. */
export interface FinderContract {
  /** `resource` from `to-param/next`. You pass it so that `to-param/testing` loads without Next. */
  readonly resource: (target: never, finder: never) => object;
  /** Orgs by `slug`. */
  readonly orgs: Subject;
  /** Boards by `orgId` and `slug`. */
  readonly boards: Subject;
  /** Cards by `id`. The first sort is by rising `id`, and the sort `text` is by falling `text`. */
  readonly cards: Subject;
  /** Orgs by `slug`, which include their `members`. */
  readonly orgsWithMembers?: Subject;
  /** Members by `orgId` and `userId`, which include their `org`. */
  readonly membersWithOrg?: Subject;
  /** Groups of cards by `text`, each with its `count`, in the order of their texts. */
  readonly texts?: Subject;
  /** Finders of orgs and boards that remember former keys. */
  readonly history?: { readonly orgs: Finder; readonly boards: Finder };
  /** Whether the list of cards can open around a row. */
  readonly around?: boolean;
  /** Whether the list of cards takes the option `total`. */
  readonly total?: boolean;
  /** Whether the error of a taken key is understood although the finder has no `explain`, as under `byKey`. */
  readonly explainsTaken?: boolean;
  /** Empties the four tables, and forgets all former keys. */
  clear(this: void): unknown;
  /** Stores a row under no rule. For a taken key, it throws the data layer's own error. */
  insert(this: void, table: ContractTable, row: Readonly<Record<string, string | number>>): unknown;
  /** Gives all of a table's rows under no rule, in any order. */
  read(this: void, table: ContractTable): PromiseLike<readonly object[]> | readonly object[];
  /** Gives a `where` for the rows whose field has this value. */
  equalTo?(this: void, field: string, value: string | number): unknown;
  /** Runs the work in a transaction, which is undone if the work throws. */
  transaction?(this: void, work: (tx: unknown) => Promise<void>): PromiseLike<unknown>;
}
