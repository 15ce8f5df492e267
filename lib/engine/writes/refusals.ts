import { WriteError } from "../../finder/write-error.ts";
import { columnsOf } from "../../store/conditions.ts";
import { isOperator } from "../../store/table/operators.ts";
import { foreignKeysOf, keyFieldsOf } from "../../store/table/unique-keys.ts";
import { rowsOfWrite, type Write } from "./request.ts";

/** A rival changed a row between this write's read and its statement. Nothing is written, so it can start again. */
export class RowChanged extends Error {}

/** Why the statement did not reach the one row. */
export async function refusalOfRow(write: Write): Promise<WriteError> {
  const { table, allowed, expected } = write;
  const isStale = expected !== true && (await rowsOfWrite(write, allowed)).length > 0;
  return isStale
    ? new WriteError(table.name, "stale", columnsOf(table, expected))
    : new WriteError(table.name, "not-found");
}

/** The database's refusal as a `WriteError`. Any other error is given as it is. */
export function asRefusal(
  { store, table, values }: Pick<Write, "store" | "table" | "values">,
  cause: unknown,
): unknown {
  const { name } = table;
  const failure = store.failureOf(cause);
  if (failure?.kind === "conflict" || cause instanceof RowChanged)
    return new WriteError(name, "stale", [], { cause });
  if (failure?.kind === "taken") return new WriteError(name, "taken", failure.fields, { cause });
  if (failure?.kind === "malformed" && failure.field)
    return new WriteError(name, "invalid", [failure.field], { cause });

  const written = Object.keys(values);
  if (failure?.kind === "in-use") {
    const joining = foreignKeysOf(table).flatMap(({ fields }) => fields);
    const moved = written.filter((field) => joining.includes(field) && values[field] !== null);
    const rekeyed = written.filter((field) => keyFieldsOf(table).includes(field));
    return moved.length
      ? new WriteError(name, "invalid", moved, { cause })
      : new WriteError(name, "invalid", rekeyed, { cause, code: "in-use" });
  }

  if (failure?.kind !== "bad-value") return cause;
  const isNamed = (field: string) => failure.column === (table.columns[field]?.dbName ?? field);
  // Plain integers and texts were checked before the write.
  const mayOverflow = (field: string) =>
    isOperator(table, field, values[field]) ||
    ["decimal", "float"].includes(table.columns[field]?.kind ?? "");
  const suspects = [
    written.filter(isNamed),
    failure.code === "out-of-range" ? written.filter(mayOverflow) : [],
    written,
  ];
  const fields = suspects.find(({ length }) => length === 1) ?? [];
  return new WriteError(name, "invalid", fields, { cause, code: failure.code });
}
