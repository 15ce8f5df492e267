import type { Awaitable } from "../core/awaitable.ts";
import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import type { Needs } from "../routes/needs.ts";
import type { Address } from "../routes/params.ts";

// What a resource asks of whatever finds its rows. `finders()` meets it for Prisma, and another
// ORM can meet it too.

/** `"write"` in mutations, and in handlers of methods other than GET, HEAD and OPTIONS. */
export type Intent = "read" | "write";

/** The kinds of write, each of which may have a rule of its own. */
export type Operation = "create" | "update" | "delete";

/** What a row is wanted for. An operation is a `"write"` of that one kind. */
export type Purpose = Intent | Operation;

/** What a lookup is told of the request. */
export interface FinderContext {
  /** The segments outside the key, decoded. They come from the request, so trust none. */
  readonly params: Readonly<Record<string, string>>;
  /** What the row is wanted for. */
  readonly intent: Intent;
  /** The kind of write, if the intent is `"write"` and the kind is known. */
  readonly operation?: Operation;
  /** Who is asking. It is present if the finder has a `viewer`. */
  readonly viewer?: unknown;
  /** Fields that the resource's `scope` gave. Only a row that has these values may be found. */
  readonly scope?: Fields;
  /** A mutation will read the row's primary key, from the row or from `keyFieldsOf`. */
  readonly needsKeys?: boolean;
}

/** One parent in a nested route. */
export interface FinderParent {
  /** The key that the parent has in the URL. */
  readonly identity: AnyIdentity;
  /** The relations that lead there from the level below. */
  readonly through: readonly string[];
  /** The fields of the level below that hold the parent's, and the names that they have there. */
  readonly fields: Readonly<Record<string, string>>;
}

/** What a resource tells its finder, once. */
export interface FinderTarget {
  /** The key that rows are asked for by. */
  readonly identity: AnyIdentity;
  /** Nearest first. */
  readonly parents: readonly FinderParent[];
  /** What a row needs for its path and its cache tag. */
  readonly needs: Needs;
  /** Lets the lookups of one request share their work. */
  readonly memory: Memory;
}

/** What the framework remembers. Each runs a named piece of work once in its span, and every time outside one. */
export interface Memory {
  /** For reads, which nothing changes during a render. */
  oncePerRender<T>(this: void, names: readonly unknown[], work: () => T): T;
  /** A render, a mutation or a handler. */
  oncePerRequest<T>(this: void, names: readonly unknown[], work: () => T): T;
}

/** What the app passed to a write. */
export interface WriteRequest {
  /** The row must still match it. Of two calls that race on one, only one may write. */
  readonly where?: unknown;
  /** The app's open transaction. */
  readonly tx?: unknown;
  /** The row may be outside the rule afterwards. */
  readonly mayLeave?: boolean;
  /** For a signed link: the row as it was read, and the fields that must still have those values. A relation's are dotted. */
  readonly unchanged?: { readonly row: Fields; readonly fields: readonly string[] };
}

/** What the app passed to a create or an upsert. */
export interface CreateRequest extends Pick<WriteRequest, "tx" | "mayLeave"> {
  /** Rows of other models, by the relations whose foreign keys are set from them. */
  readonly under?: Readonly<Record<string, Fields>>;
}

/** What a bulk create or upsert did. */
export interface Saved {
  /** How many rows it created or changed. */
  readonly count: number;
  /** Their keys, before and after, as far as they are known. Their pages are refreshed. */
  readonly keys?: readonly Fields[];
}

/** What a list page asks for. */
export interface ListRequest {
  /** Only what the list page's own params hold, so any key may be partial or empty. */
  readonly address: Address;
  /** One of the finder's `sorts`, if it has any. */
  readonly sort: string | undefined;
  /** From the URL. A cursor that makes no sense gives the first page. */
  readonly cursor: { readonly after?: string; readonly before?: string };
  /** In place of a cursor: the row that the page should be around, by the model's own key or the resource's. If the list lacks it, give the first page. */
  readonly around?: Fields;
  /** What the page passed to `list`, such as `take`, `total` and `where`. */
  readonly options: Fields;
}

/** Some rows, and the cursors that lead on from them. */
export interface Page<Row> {
  /** In the order asked, also on a page that was reached by `before`. */
  rows: Row[];
  /** Pass it as `after`. Null on the last page. */
  next: string | null;
  /** Pass it as `before`. Null on the first page. */
  previous: string | null;
}

/** A list's page, with what else was asked for. */
export interface ListedPage<Row = unknown> extends Page<Row> {
  /** The one of `rows` that `around` named. */
  around?: Row;
  /** How many rows all pages have together, if the option `total` was set. */
  total?: number;
  /** The cursor made no sense, so this is the first page. */
  hasRestarted?: boolean;
}

/** The rows on either side of one, or null at an end of the list. */
export interface Neighbours<Row = unknown> {
  /** The row before it. */
  readonly previous: Row | null;
  /** The row after it. */
  readonly next: Row | null;
}

/** What a database's error means, if a write would have repeated a unique key. */
export interface TakenKey {
  /** The reason that a mutation then gives. */
  readonly reason: "taken";
  /** The key's fields, which a form marks. It is empty if there is no telling. */
  readonly fields: readonly string[];
}

/** What a finder does for one resource. Each gives only rows that the user may see. */
export interface Lookups<Row extends object = object, Listed = unknown> {
  /** The row, if it is under those parents. */
  find(address: Address, context: FinderContext): Awaitable<Row | null | undefined>;
  /** One entry for each whole key, in order. Without it, `find` runs once for each. */
  findMany?(
    keys: Fields[],
    context: FinderContext,
  ): Awaitable<readonly (Listed | null | undefined)[]>;
  /** After a miss: the row that the address once named, or false if a hidden row has it now. */
  findMoved?(address: Address, context: FinderContext): Awaitable<Row | null | false>;
  /** Remembers a row's former key, for `findMoved`. */
  recordRename?(
    before: Fields,
    after: Fields,
    context: FinderContext,
    request: WriteRequest,
  ): Awaitable<void>;
  /** Writes the row if the rule allows it, and gives it as `find` would. A refusal is a `WriteError`. */
  update?(row: Fields, data: Fields, request: WriteRequest, context: FinderContext): Awaitable<Row>;
  /** Deletes the row if the rule allows it. A refusal is a `WriteError`. */
  delete?(row: Fields, request: WriteRequest, context: FinderContext): Awaitable<void>;
  /** Writes those of the rows that the rule still allows, and counts them. */
  updateMany?(
    rows: readonly Fields[],
    data: Fields,
    request: WriteRequest,
    context: FinderContext,
  ): Awaitable<{ count: number }>;
  /** Deletes those of the rows that the rule still allows, and counts them. */
  deleteMany?(
    rows: readonly Fields[],
    request: WriteRequest,
    context: FinderContext,
  ): Awaitable<{ count: number }>;
  /** Creates the row if the rule allows it, and gives it as `find` would, or only its key under `mayLeave`. */
  create?(data: Fields, request: CreateRequest, context: FinderContext): Awaitable<Row>;
  /** Creates all of the rows, or none. A refusal has the row's `index`. */
  createMany?(
    data: readonly Fields[],
    request: CreateRequest,
    context: FinderContext,
  ): Awaitable<Saved>;
  /** Updates the row that has this key, or else creates it, and gives it as `find` would. */
  upsert?(data: Fields, request: CreateRequest, context: FinderContext): Awaitable<Row>;
  /** Upserts all of the rows, or none. A refusal has the row's `index`. */
  upsertMany?(
    data: readonly Fields[],
    request: CreateRequest,
    context: FinderContext,
  ): Awaitable<Saved>;
  /** For each row, whether the rule for the context's `operation` allows it. */
  canEach?(
    rows: readonly Fields[],
    request: Pick<WriteRequest, "tx">,
    context: FinderContext,
  ): Awaitable<readonly boolean[]>;
  /** Whether a rule says who may make this write, so that a mutation needs no `authorize`. */
  statesRule?(purpose: Exclude<Purpose, "read">): boolean;
  /** A page of rows, or null if the parent is missing or hidden. */
  list?(request: ListRequest, context: FinderContext): Awaitable<ListedPage<Listed> | null>;
  /** All the rows of a list, `options.take` at a time. Without it, `list` is called for each batch. */
  batches?(
    request: Omit<ListRequest, "cursor">,
    context: FinderContext,
  ): Awaitable<AsyncIterable<Listed[]>>;
  /** The rows beside one in the list at that address, which is the row's own. */
  neighbours?(
    row: Fields,
    request: Omit<ListRequest, "cursor">,
    context: FinderContext,
  ): Awaitable<Neighbours<Listed>>;
  /** The same lookups among the rows that also match a caller's `where`. */
  narrowed?(where: unknown): Lookups<Row, Listed>;
  /** Names the key that one of its database's errors says is taken. Any other error gives undefined. */
  explain?(error: unknown): TakenKey | undefined;
  /** The names of the orders that `list` takes. The first is the default. */
  readonly sorts?: readonly string[];
  /** These fields of a row that was found with `needsKeys`, though its selection leaves them out. */
  keyFieldsOf?(row: Fields, fields: readonly string[]): Fields;
  /** The key that rows are asked for by stays with its row for good, while the primary key may change. */
  readonly isKeyLasting?: boolean;
  /** The row without the fields that it has only for `needs`. */
  asSelected?(row: Fields, context: FinderContext): Awaitable<object>;
}

/** The types of what a finder gives. `listed` may depend on `this["options"]`. */
export interface FinderTypes {
  /** The name of the identity whose rows it finds. */
  readonly name: string;
  /** A row from `find`. */
  readonly row: unknown;
  /** A row from `findMany`. */
  readonly bulkRow: unknown;
  /** The names in `sorts`. */
  readonly sort: string;
  /** What `list` may be passed. */
  readonly listOptions: object;
  /** What one call of `list` was passed. */
  readonly options: unknown;
  /** A row from that call. */
  readonly listed: unknown;
  /** Who asks. */
  readonly viewer?: unknown;
  /** What `update` takes as its data. A finder that can't write leaves it out. */
  readonly data?: unknown;
  /** What `create` and `upsert` take as their data. A finder that can't create leaves it out. */
  readonly newData?: unknown;
  /** The writes that a rule is stated for, whose mutations need no `authorize`. */
  readonly stated?: Purpose;
  /** What a write takes as its `where`. */
  readonly where?: unknown;
  /** The name of every field that a row can have. A write refuses an object with any other. */
  readonly field?: PropertyKey;
  /** The rows of other models that have none but those fields. A write refuses them too. */
  readonly lookalike?: unknown;
  /** A sentence that says why that call of `list` is refused, or never. It may depend on `this["options"]`. */
  readonly listProblem?: string;
  /** The models that a write may point a foreign key at, in lower camel case. Without it, any. */
  readonly ruled?: PropertyKey;
  /** The relations that may be set although their models are not among those. */
  readonly unfiltered?: string;
}

/** Takes any argument if there is no problem, and otherwise has the compiler say the problem. */
export type Unless<Problem> = [Problem] extends [never] ? unknown : Problem;

/** Turns keys into rows that the user may see. Pass one to `resource`. */
export interface Finder<Types extends FinderTypes = FinderTypes> {
  /** Called once for each resource. */
  open(target: FinderTarget): Lookups<
    // The second takes a row whose fields are not known, such as an `object`, and no other.
    (Types["row"] & object) | { readonly "~untyped"?: unknown }
  >;
  /** Who is asking, unless `as` has said so. It is called once in a render or a mutation. */
  readonly viewer?: (this: void) => unknown;
  /** Carries the types. It is absent at run time. */
  readonly "~types"?: Types;
}
