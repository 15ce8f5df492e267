import type { Prisma } from "@prisma/client/extension";
import type { DecimalLike } from "../../core/kinds/numbers.ts";
import type { Direction } from "../../model/order-by.ts";

// What the types of a user's client say about one of its models, `T`.

export type Where<T> = Prisma.Args<T, "findFirst">["where"];

export type Payload<T> = T extends { [K: symbol]: { types: { payload: infer P } } } ? P : never;

export type ModelNameOf<T> = Payload<T> extends { name: infer Name extends string } ? Name : never;

export type Scalars<T> = Payload<T> extends { scalars: infer S } ? S : never;

type Sortable = string | number | bigint | boolean | Date | DecimalLike | null;

type Ordering<Columns> = {
  readonly [F in keyof Columns as Columns[F] extends Sortable ? F : never]?: Direction;
};

export type OrderBy<T> = Ordering<Scalars<T>> | readonly Ordering<Scalars<T>>[];

type ByParent<T> =
  Payload<T> extends { objects: infer Relations }
    ? {
        readonly [
          R in keyof Relations as Relations[R] extends readonly unknown[] ? never : R
        ]?: NonNullable<Relations[R]> extends { scalars: infer Columns }
          ? Ordering<Columns>
          : never;
      }
    : {};

type ListOrdering<T> = Ordering<Scalars<T>> & ByParent<T>;

/** A list's order may also start with the columns of a to-one relation. */
export type ListOrder<T> = ListOrdering<T> | readonly ListOrdering<T>[];
