import type { Prisma } from "@prisma/client/extension";
import type { DecimalLike } from "../../core/kinds/numbers.ts";
import type { Direction } from "../../model/order-by.ts";

// What the types of a user's client say about one of its models, `T`.

export type Where<T> = Prisma.Args<T, "findFirst">["where"];

export type Payload<T> = T extends { [K: symbol]: { types: { payload: infer P } } } ? P : never;

export type ModelNameOf<T> = Payload<T> extends { name: infer Name extends string } ? Name : never;

export type Scalars<T> = Payload<T> extends { scalars: infer S } ? S : never;

type Sortable = string | number | bigint | boolean | Date | DecimalLike | null;

type Ordering<T> = {
  readonly [F in keyof Scalars<T> as Scalars<T>[F] extends Sortable ? F : never]?: Direction;
};

export type OrderBy<T> = Ordering<T> | readonly Ordering<T>[];
