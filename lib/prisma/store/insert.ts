import { knownDefaults } from "../../store/table/table.ts";
import type { Insert, Written } from "../../store/writes.ts";
import { leavesTransaction } from "../client/atomicity.ts";
import type { Delegate } from "../client/delegate.ts";
import { inTurn } from "../client/transactions.ts";
import { isD1 } from "../private/client-fields.ts";
import type { Delegates } from "./delegates.ts";
import { canReturn } from "./send.ts";
import { argsOf } from "./write-selection.ts";

const SKIPS_DUPLICATES = ["postgresql", "cockroachdb", "mysql"];

export async function sendInsert(models: Delegates, insert: Insert): Promise<Written> {
  const { table, rows: data, returning, skipsTaken } = insert;
  const model = models.forWrite(table);
  if (skipsTaken) {
    const canSkip = SKIPS_DUPLICATES.includes(table.schema.provider);
    return model.createMany({ data, ...(canSkip && { skipDuplicates: true }) });
  }

  const args = returning && argsOf(model.$parent, table, returning.selection);
  // Only `create` tells which generated key is whose.
  if (returning?.isRequired) {
    const rows = await inTurn(
      model,
      data.map((one) => () => model.create({ ...args, data: one })),
    );
    return { count: rows.length, rows };
  }
  refuseSeveralOnD1(model, insert);
  if (!args || !canReturn(model, table, args)) return model.createMany({ data });
  const rows = await model.createManyAndReturn({ ...args, data });
  return { count: rows.length, rows };
}

/** Prisma splits a long insert, and one whose rows leave different columns to the database. */
function refuseSeveralOnD1(model: Delegate, { table, rows }: Insert): void {
  if (!isD1(model.$parent)) return;
  const defaults = knownDefaults(table);
  const shapes = new Set(
    rows.map((row) =>
      Object.keys({ ...defaults, ...row })
        .sort()
        .join(),
    ),
  );
  const size = rows.length * Object.keys(table.columns).length;
  if (shapes.size === 1 && size <= table.database.maxParameters) return;
  const reason = `these ${rows.length} rows take several statements`;
  throw leavesTransaction(model, reason, "Pass fewer rows at a time, each with the same columns");
}
