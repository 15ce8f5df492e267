import { explanationOf } from "../../core/failure.ts";
import type { StoreFailure } from "../../store/failures.ts";
import {
  badValueIn,
  isDangling,
  isForeignText,
  isMalformed,
  isTakenKey,
  isWriteConflict,
} from "../private/failures.ts";

export function failureOf(error: unknown): StoreFailure | undefined {
  // `byKey()` has noted on the error what only the query's own arguments can tell.
  const noted = explanationOf(error);
  if (isWriteConflict(error)) return { kind: "conflict" };
  if (isTakenKey(error))
    return { kind: "taken", fields: noted?.reason === "taken" ? noted.fields : [] };
  if (isDangling(error)) return { kind: "in-use" };
  if (isMalformed(error) || noted?.reason === "invalid") return { kind: "malformed" };
  const bad = badValueIn(error);
  if (bad) return { kind: "bad-value", code: bad.code, column: bad.name };
  return isForeignText(error) ? { kind: "foreign-text" } : undefined;
}
