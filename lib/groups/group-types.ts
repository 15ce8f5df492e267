import type { AnyIdentity, KeyOf } from "../core/identity-types.ts";
import type { Flat, InputOf, ValueOf } from "../core/key-types.ts";
import type { DecimalLike } from "../core/kinds/numbers.ts";
import type { Direction } from "../model/order-by.ts";
import type { TemporalLike } from "../model/other-values.ts";
import type { Bucket } from "./buckets.ts";
import type { Aggregate } from "./definition.ts";

/** The columns that fit a type, and that are nullable exactly when it is. */
type ColumnsOfType<Columns, Type> = {
  [C in keyof Columns & string]: [Columns[C], Extract<Type, null>] extends [Type, Columns[C]]
    ? C
    : never;
}[keyof Columns & string];

type Among<Columns, Type> = {
  [C in keyof Columns & string]: Columns[C] extends Type | null ? C : never;
}[keyof Columns & string];

/** The same columns, with a Date for each time that Prisma 8 gives as text or as a Temporal value. */
type WithDates<Columns> = {
  [C in keyof Columns]: NonNullable<Columns[C]> extends TemporalLike
    ? Date | Extract<Columns[C], null>
    : "~time" extends keyof NonNullable<Columns[C]>
      ? Date | Extract<Columns[C], null>
      : Columns[C];
};

/** For each part, the column or the bucket of a column that it is read from. */
export type PartColumns<Columns, Parts> = {
  readonly [P in keyof Parts]:
    | ColumnsOfType<WithDates<Columns>, InputOf<Parts[P]>>
    | Bucket<ColumnsOfType<WithDates<Columns>, Date | Extract<ValueOf<Parts[P]>, null>>>;
};

type Numeric = number | bigint | DecimalLike;

export interface TotalOptions<Columns> {
  /** Columns to add up in each group. */
  readonly sum?: readonly Among<Columns, Numeric>[];
  /** Columns to average. A `Decimal` gives a `Decimal`, and the others a number. */
  readonly avg?: readonly Among<Columns, Numeric>[];
  /** Columns to take the least value of. */
  readonly min?: readonly Among<WithDates<Columns>, Numeric | string | Date>[];
  /** Columns to take the greatest value of. */
  readonly max?: readonly Among<WithDates<Columns>, Numeric | string | Date>[];
  /** The zone of calls that name none. Default: UTC. */
  readonly timeZone?: string;
}

type Average<Value> = Value extends bigint ? number : Value;

export type Totals<Columns, Options, Empty = never> = {
  -readonly [A in keyof Options & Aggregate]: Options[A] extends readonly (infer C)[]
    ? {
        [Name in C & keyof Columns]:
          | (A extends "avg" ? Average<Columns[Name]> : Columns[Name])
          | Empty;
      }
    : never;
};

type TotalComparison<Value> =
  | Value
  | { readonly [Operator in "equals" | "not" | "gt" | "gte" | "lt" | "lte"]?: Value };
type Comparable<Value> = Value extends DecimalLike
  ? Value | string | number
  : Value extends bigint
    ? bigint | number
    : Value;

export type Having<Columns, Options, All = Totals<Columns, Options>> = {
  readonly count?: TotalComparison<number>;
} & {
  readonly [A in keyof All]?: {
    readonly [Name in keyof All[A]]?: TotalComparison<Comparable<All[A][Name]>>;
  };
};

type ByParts<I extends AnyIdentity> = { readonly [Name in keyof I["parts"]]?: Direction };

/** One total, or some of the parts. A bucket must be the first of those. */
export type GroupOrderBy<I extends AnyIdentity, Options> =
  | { readonly count: "asc" | "desc" }
  | {
      [A in keyof Options & Aggregate]: {
        readonly [_ in A]: Options[A] extends readonly (infer C extends string)[]
          ? { readonly [Name in C]?: "asc" | "desc" }
          : never;
      };
    }[keyof Options & Aggregate]
  | ByParts<I>
  | readonly ByParts<I>[];

export interface Ordered<Columns, I extends AnyIdentity, Options> {
  /** Of the bucket, where the default is `"desc"`. With no bucket: of the columns, and `"asc"`. */
  readonly order?: "asc" | "desc" | undefined;
  /** In place of `order`: `{ count: "desc" }`, `{ sum: { cost: "desc" } }`, or parts. */
  readonly orderBy?: GroupOrderBy<I, Options> | undefined;
  /** Only the groups whose totals match, as in `{ count: { gte: 10 } }`. */
  readonly having?: Having<Columns, Options> | undefined;
}

export type GroupOf<Columns, I extends AnyIdentity, Options> = Flat<
  { $identity: I["name"] } & KeyOf<I> & { count: number } & Totals<Columns, Options>
>;
