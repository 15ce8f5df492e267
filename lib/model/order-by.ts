import { describe } from "../core/errors.ts";
import { isPlainObject } from "../core/fields.ts";

export type Order = "asc" | "desc";

/** A direction, with or without a place for the nulls. */
export type Direction =
  | "asc"
  | "desc"
  | { readonly sort: "asc" | "desc"; readonly nulls?: "first" | "last" };

export function checkedOrder(name: string, order: unknown): Order {
  if (order === "asc" || order === "desc") return order;
  throw new TypeError(`${name}: the order is ${describe(order)}. Pass "asc" or "desc".`);
}

const itemsOf = (given: unknown) => [given].flat().filter((item) => item !== undefined);

/** The entries of an `orderBy`, which is one object or a list of them. */
export function entriesOfOrder(name: string, orderBy: unknown): [string, unknown][] {
  return itemsOf(orderBy).flatMap((item) => {
    if (isPlainObject(item))
      return Object.entries(item).filter(([, value]) => itemsOf(value).length > 0);
    throw new TypeError(
      `${name}: orderBy holds ${describe(item)}. Pass the like of { title: "asc" }, or a list of them.`,
    );
  });
}

/** Reads `"asc"`, or `{ sort: "asc", nulls: "last" }`. */
export function directionOf(
  name: string,
  given: unknown,
): { order: Order; nulls: "first" | "last" | undefined } {
  const { sort, nulls } = isPlainObject(given) ? given : { sort: given, nulls: undefined };
  if (nulls === undefined || nulls === "first" || nulls === "last")
    return { order: checkedOrder(name, sort), nulls };
  throw new TypeError(`${name}: nulls is ${describe(nulls)}. Pass "first" or "last".`);
}
