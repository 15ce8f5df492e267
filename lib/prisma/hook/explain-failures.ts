import { explain } from "../../core/failure.ts";
import { asFields, own, type Fields } from "../../core/fields.ts";
import { isDangling, isMissingRow, isTakenKey } from "../client/failures.ts";
import { noteTransaction, type Handle } from "../client/handles.ts";
import type { Table } from "../table/table.ts";

const OPERATIONS = [
  "create",
  "createMany",
  "createManyAndReturn",
  "update",
  "updateMany",
  "updateManyAndReturn",
  "upsert",
  "delete",
  "findFirstOrThrow",
  "findUniqueOrThrow",
];

interface Operation {
  readonly model: string;
  readonly args: Fields;
  readonly query: (args: Fields) => Promise<unknown>;
  /** Private to Prisma; a test pins it. */
  readonly __internalParams?: { readonly transaction?: Handle };
}

/** Notes on an error what it means, so that a mutation can turn it into a result. */
export function explainingFailures(tableFor: (model: string) => Table) {
  async function run({ model, args, query, __internalParams }: Operation) {
    try {
      return noteTransaction(await query(args), __internalParams?.transaction);
    } catch (error) {
      if (isTakenKey(error))
        explain(error, { reason: "taken", fields: takenFields(tableFor(model), error) });
      else if (isMissingRow(error)) explain(error, { reason: "not-found", model });
      else if (isDangling(error)) explain(error, { reason: "not-found" });
      throw error;
    }
  }
  return Object.fromEntries(OPERATIONS.map((operation) => [operation, run]));
}

/** The fields of the unique key at fault, or none if it is an index that the schema doesn't have. */
function takenFields(table: Table, error: unknown): readonly string[] {
  const { target, driverAdapterError } = asFields(asFields(error).meta);
  const { index, fields } = asFields(asFields(asFields(driverAdapterError).cause).constraint);
  // Some drivers name the index and others its columns. So did Prisma 6, in `target`.
  const named = index ?? fields ?? target;
  const columns = Array.isArray(named)
    ? named.map((column) => String(column).replace(/["`]/g, ""))
    : [];

  // A nested write may have failed in another model.
  for (const { indexes = {}, columns: all } of [table, ...Object.values(table.schema.models)]) {
    const isNamed = (key: readonly string[]) =>
      key.length === columns.length &&
      key.every((field) => columns.includes(all[field]?.dbName ?? field));
    const found =
      typeof named === "string" ? own(indexes, named) : Object.values(indexes).find(isNamed);
    if (found) return found;
  }
  return [];
}
