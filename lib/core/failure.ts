import { asFields } from "./fields.ts";

// How a data layer tells a mutation what one of its errors means, so that neither imports the other.

export type Failure =
  | { readonly reason: "not-found" }
  /** A row that the write refers to is missing. That may be the mutation's own row, or a mistake. */
  | { readonly reason: "dangling" }
  | { readonly reason: "taken"; readonly fields: readonly string[] };

const FAILURE = "~failure";

export function explain(error: unknown, failure: Failure): void {
  Reflect.defineProperty(asFields(error), FAILURE, { value: failure, configurable: true });
}

export function explanationOf(error: unknown): Failure | undefined {
  return Object(error)[FAILURE];
}
