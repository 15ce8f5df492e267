import { asFields, own } from "../../core/fields.ts";
import type { StoreFailure } from "../../store/failures.ts";
import type { ContractTables } from "../contract/tables.ts";
import { MalformedData } from "../sql/values.ts";

/** By PostgreSQL's codes. Any other of the class 22 is a value that is not valid. */
const BAD_VALUES: Readonly<Record<string, "too-long" | "out-of-range" | "invalid">> = {
  "22001": "too-long",
  "22003": "out-of-range",
  "22008": "out-of-range",
  "23502": "invalid",
  "23514": "invalid",
};

export function failureOfError(tables: ContractTables, error: unknown): StoreFailure | undefined {
  if (error instanceof MalformedData) return { kind: "malformed", field: error.field };
  // A failure at the commit comes wrapped.
  const isWrapped = asFields(error).code === "RUNTIME.TRANSACTION_COMMIT_FAILED";
  const { sqlState, constraint, table, column } = asFields(
    isWrapped ? asFields(error).cause : error,
  );
  if (typeof sqlState !== "string") return undefined;
  if (sqlState === "40001" || sqlState === "40P01") return { kind: "conflict" };
  if (sqlState === "23505")
    return { kind: "taken", fields: tables.fieldsOfIndex(table, String(constraint)) };
  if (sqlState === "23503" || sqlState === "23001") return { kind: "in-use" };
  if (sqlState === "22021") return { kind: "foreign-text" };
  const code = own(BAD_VALUES, sqlState) ?? (sqlState.startsWith("22") ? "invalid" : undefined);
  return code && { kind: "bad-value", code, column };
}
