import type { FieldErrors, ParseOptions, ParseResult } from "../../attributes/parse.ts";
import type { FormValues } from "../../core/form-fields.ts";
import type { StandardSchema } from "../../core/standard-schema.ts";
import type { WriteProblem } from "../../finder/write-error.ts";

export type { Parsed } from "../../attributes/sent-types.ts";

/** Why a mutation did nothing. */
export type FailureReason = "not-found" | "forbidden" | "invalid" | "taken" | "too-many";

/** What one message of a failure says, for an app that shows its own. `"invalid"` is also that of a schema's message. */
export type FailureCode = FailureReason | WriteProblem | "unreadable" | "too-large";

/** The code of each message in a failure's `errors`, under the same name and in the same place. */
type FailureCodes = Partial<Record<string, FailureCode[]>>;

/** A mutation's failure, as a page can show it. */
export interface MutationFailure {
  readonly ok: false;
  /** `"forbidden"` is said only of a row that the user may read. */
  readonly reason: FailureReason;
  /** Messages by field. Those about the whole form are under `$form`. */
  readonly errors: FieldErrors;
  /** The code of each of those messages, to translate it by. */
  readonly codes: FailureCodes;
  /** What was sent, to put back into the form. */
  readonly values: FormValues;
}

/** What a mutation answers. `data` is what its option `reply` gives. */
export type MutationResult<Data = undefined> =
  | { readonly ok: true; readonly data: Data }
  | MutationFailure;

/** What a bulk mutation answers. `skipped` has the params that it left out, in the order sent. */
export type BulkMutationResult<Data = undefined> =
  | { readonly ok: true; readonly data: Data; readonly skipped: string[] }
  | MutationFailure;

export type GivenErrors = Readonly<Record<string, string | readonly string[] | undefined>>;

/** What a mutation needs of an `attributes()` object. */
export interface Cleaner<Defaults = object> {
  readonly rules: { readonly defaults: Defaults };
  parse(
    input: object,
    schema: StandardSchema<unknown, unknown>,
    options: ParseOptions,
  ): Promise<ParseResult<unknown, unknown>>;
}

export interface InputOptions<Input, Data, Returned, Reply, Update = boolean, Defaults = object> {
  /** Any Standard Schema. The handler gets its output, and nothing else that the browser sent. */
  readonly input?: StandardSchema<Input, Data>;
  /** Rules from `attributes()`, which clean the input before the schema sees it. */
  readonly attributes?: Cleaner<Defaults>;
  /** The form edits a record, so a field that was not sent takes no default, of `attributes` or of the schema. */
  readonly update?: Update;
  /** Fields that are lists even when a form sends one value, or none. */
  readonly lists?: readonly string[];
  /** Closes the gaps in lists such as `items[0]` and `items[2]`, for rows that can be removed. */
  readonly compact?: boolean;
  /** Fields that are never sent back in `values`. A nested one is named with dots. */
  readonly secret?: readonly string[];
  /** Picks what the browser may have of the handler's result. Without it, the browser has nothing. */
  readonly reply?: (result: Awaited<Returned>) => Reply;
}

/** The input options of a row's mutation. If its attributes have defaults, it must say whether they apply. */
export type RowInputOptions<Input, Data, Returned, Reply, Update, Defaults> = InputOptions<
  Input,
  Data,
  Returned,
  Reply,
  Update,
  Defaults
> &
  StatingUpdate<Update, Defaults>;

export type StatingUpdate<Update, Defaults> = NoInfer<
  [keyof Defaults] extends [never] ? unknown : undefined extends Update ? UpdateUnstated : unknown
>;

/** No options have this member, so the compiler's error spells its name. */
interface UpdateUnstated {
  readonly "These attributes have defaults. Pass update: true if the mutation edits the row, or update: false if it creates one.": never;
}

export interface Failing {
  /** Ends the mutation or the handler, and any transaction that it is in, with the reason `"invalid"`. */
  fail(this: void, errors: GivenErrors): never;
}

type InputArguments<Input> = [Input] extends [undefined]
  ? [input?: FormData]
  : [input: Input | FormData];

/** A mutation whose key is bound, or that has none. */
export interface BoundMutation<Input, Result> {
  (form: FormData): Promise<void>;
  (...input: InputArguments<Input>): Promise<Result>;
  (previous: Result | null, form: FormData): Promise<Result>;
}

/** A server action for an event handler, `useActionState` and `<form action>`. */
export interface Mutation<Key, Input, Result> {
  (form: FormData): Promise<void>;
  (key: Key, ...input: InputArguments<Input>): Promise<Result>;
  // Last, because `useActionState` infers from the last overload.
  (previous: Result | null, form: FormData): Promise<Result>;
  /** Binds the key. Do it in a server component. */
  bind(thisArg: null, key: Key): BoundMutation<Input, Result>;
}
