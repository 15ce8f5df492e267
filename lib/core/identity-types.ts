import type { Delimiter } from "./escape.ts";
import type { AnyOrder, Flat, Row, Source, Values, ValueTuple } from "./key-types.ts";
import type { Parts } from "./part.ts";
import type { StandardSchema } from "./standard-schema.ts";

/** The third argument of `identity`. */
export interface IdentityOptions {
  /** What joins the parts. Default: `-`, and `_` for generated identities. */
  readonly delimiter?: Delimiter;
  /** Starts DOM ids and global params. Default: the name in snake case. */
  readonly domName?: string;
  /** Words that no param may be, besides `new`, `edit` and `index`. */
  readonly reserved?: readonly string[];
  /** The longest param that is read. Default: 16,384. */
  readonly maxLength?: number;
}

/** What all identities have in common, for code that takes any of them. */
export interface AnyIdentity {
  readonly name: string;
  readonly parts: Parts;
  readonly fields: readonly string[];
  readonly options: Required<IdentityOptions>;
  toKey(source: never): unknown[];
  toParam(source: never): string;
  fromParam(param: unknown): object | null;
  domId(source: never, prefix?: string): string;
  cacheTag(source: never): string;
  /** On an identity from `by` or `pick`: the one that it came from. */
  readonly "~own"?: AnyIdentity;
}

/** The fields of an identity's key, as `fromParam` gives them. */
export type KeyOf<I extends AnyIdentity> = Values<I["parts"]>;

/** What an identity's helpers take: an object with the key's fields, or the key tuple. */
export type KeySource<I extends AnyIdentity> = Source<I["name"], I["parts"], I["fields"]>;

export type RowOf<I extends AnyIdentity> = Row<I["name"], I["parts"]>;

/** What identifies one kind of thing. Every helper takes a row with the key's fields, or their tuple. */
export interface Identity<
  Name extends string,
  P extends Parts,
  F extends readonly string[] = AnyOrder<P>,
> {
  /** As declared. A row's `$identity` holds it. */
  readonly name: Name;
  /** Can be spread into a larger identity. */
  readonly parts: P;
  /** The names of the parts, in order. */
  readonly fields: F;
  /** As declared, with the defaults filled in. */
  readonly options: Required<IdentityOptions>;
  /** A Standard Schema from a param to the key's fields. */
  readonly schema: StandardSchema<string, Values<P>>;

  /** The key's values in order: `["slack", "2024-01-01"]`. */
  toKey(this: void, source: Source<Name, P, F>): ValueTuple<P, F>;
  /** The whole key as one string that is safe in a URL: `"slack-2024-01-01"`. */
  toParam(this: void, source: Source<Name, P, F>): string;
  /** The key's fields, or null for anything that `toParam` would not write. Never throws. */
  fromParam(this: void, param: unknown): Values<P> | null;
  /** `"event_group_slack_2024-01-01"`, which is a valid CSS identifier. */
  domId(this: void, source: Source<Name, P, F>, prefix?: string): string;
  /** The inverse of `domId`, or null. */
  fromDomId(this: void, id: unknown, prefix?: string): Values<P> | null;
  /** `"new_event_group"`, for a record not yet saved. */
  newDomId(this: void, prefix?: string): string;
  /** A class name for all records of this kind: `"event_group"`. */
  domClass(this: void, prefix?: string): string;
  /** A tag for Next's cache, never longer than the 256 characters that Next takes. */
  cacheTag(this: void, source: Source<Name, P, F>): string;
  /** Whether both have the same key. */
  equals(this: void, a: Source<Name, P, F>, b: Source<Name, P, F>): boolean;
  /** A copy with `$identity`, for the helpers that need no type name. */
  tag<T extends Row<Name, P>>(this: void, object: T): Flat<T & { readonly $identity: Name }>;
  /** An identity of the same records that has only these parts, in this order. */
  pick<const Picked extends readonly [keyof P & string, ...(keyof P & string)[]]>(
    this: void,
    ...fields: Picked
  ): Identity<Name, Flat<Pick<P, Picked[number]>>, Picked>;
}
