import { explanationOf } from "../../../core/failure.ts";
import { WriteError } from "../../../finder/write-error.ts";
import { badValueIn, isDangling, isTakenKey, isWriteConflict } from "../../client/failures.ts";
import { isOperator } from "../changes.ts";
import { columnsOf } from "../condition.ts";
import { foreignKeysOf, keyFieldsOf } from "../hidden-keys.ts";
import { findRows, type Write } from "./request.ts";

/** A rival changed a row between this write's read and its statement. Nothing is written, so it can start again. */
export class RowChanged extends Error {}

/** Why the statement did not reach the one row. */
export async function refusalOfRow(write: Write): Promise<WriteError> {
  const { table, allowed, expected } = write;
  const isStale = expected !== true && (await findRows(write, allowed)).length > 0;
  return isStale
    ? new WriteError(table.name, "stale", columnsOf(table, expected))
    : new WriteError(table.name, "not-found");
}

/** The database's refusal as a `WriteError`. Any other error is given as it is. */
export function asRefusal(
  { table, values }: Pick<Write, "table" | "values">,
  cause: unknown,
): unknown {
  const { name } = table;
  if (isWriteConflict(cause) || cause instanceof RowChanged)
    return new WriteError(name, "stale", [], { cause });
  if (isTakenKey(cause)) {
    const explained = explanationOf(cause);
    return new WriteError(name, "taken", explained?.reason === "taken" ? explained.fields : [], {
      cause,
    });
  }

  const written = Object.keys(values);
  if (isDangling(cause)) {
    const joining = foreignKeysOf(table).flatMap(({ fields }) => fields);
    const moved = written.filter((field) => joining.includes(field) && values[field] !== null);
    const rekeyed = written.filter((field) => keyFieldsOf(table).includes(field));
    return moved.length
      ? new WriteError(name, "invalid", moved, { cause })
      : new WriteError(name, "invalid", rekeyed, { cause, code: "in-use" });
  }

  const bad = badValueIn(cause);
  if (!bad) return cause;
  const isNamed = (field: string) => bad.name === (table.columns[field]?.dbName ?? field);
  // Plain integers and texts were checked before the write.
  const mayOverflow = (field: string) =>
    isOperator(table, field, values[field]) ||
    ["decimal", "float"].includes(table.columns[field]?.kind ?? "");
  const suspects = [
    written.filter(isNamed),
    bad.code === "out-of-range" ? written.filter(mayOverflow) : [],
    written,
  ];
  const fields = suspects.find(({ length }) => length === 1) ?? [];
  return new WriteError(name, "invalid", fields, { cause, code: bad.code });
}
