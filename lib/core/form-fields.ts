import type { AnyIdentity } from "./identity-types.ts";

/** Starts the name of every hidden field that the library writes. */
export const HIDDEN_FIELD_PREFIX = "$key.";

/** It lists the key's fields, so that one unique key of a model is never read as another. */
export function keyFieldName({ options, fields }: AnyIdentity): string {
  return HIDDEN_FIELD_PREFIX + [options.domName, ...fields].join(".");
}

export function segmentFieldName(segment: string): string {
  return `${HIDDEN_FIELD_PREFIX}[${segment}]`;
}
