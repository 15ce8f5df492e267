import { asFields } from "./fields.ts";

// How a data layer tells a mutation what one of its errors means, so that neither imports the other.

export type Failure =
  /** A row of this model is missing. With no model, it is one that the write refers to. */
  | { readonly reason: "not-found"; readonly model?: string }
  | { readonly reason: "taken"; readonly fields: readonly string[] }
  /** The columns of these fields can't hold their values. */
  | { readonly reason: "invalid"; readonly fields: readonly string[] };

const FAILURE = "~failure";

export function explain(error: unknown, failure: Failure): void {
  Reflect.defineProperty(asFields(error), FAILURE, { value: failure, configurable: true });
}

/** Throws an error again, with what a finder says that it means. */
export function rethrow(error: unknown, failure: Failure | undefined): never {
  if (failure) explain(error, failure);
  throw error;
}

export function explanationOf(error: unknown): Failure | undefined {
  return Object(error)[FAILURE];
}
