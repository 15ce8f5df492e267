import { explain } from "../../core/failure.ts";
import type { Table } from "../../store/table/table.ts";
import { isDangling, isMissingRow, isTakenKey } from "../private/failures.ts";
import { refuseNul } from "./nul-text.ts";
import type { HookedQuery } from "./query-hook.ts";
import { takenFields } from "./taken-fields.ts";

const EXPLAINED_OPERATIONS = [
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

/** Notes on an error what it means, so that a mutation can turn it into a result. */
export function explainingFailures(tableFor: (model: string) => Table, hasQueryHook: boolean) {
  async function run({ model, args, query }: HookedQuery) {
    // The query hook runs later, and checks the text as its rules have cleaned it.
    if (!hasQueryHook) refuseNul(tableFor(model), args);
    try {
      return await query(args);
    } catch (error) {
      if (isTakenKey(error))
        explain(error, { reason: "taken", fields: takenFields(tableFor(model), args, error) });
      else if (isMissingRow(error)) explain(error, { reason: "not-found", model });
      else if (isDangling(error)) explain(error, { reason: "not-found" });
      throw error;
    }
  }
  return Object.fromEntries(EXPLAINED_OPERATIONS.map((operation) => [operation, run]));
}
