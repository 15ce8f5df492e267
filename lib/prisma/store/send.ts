import { present } from "../../core/errors.ts";
import { asFields, mapValues, pickFields, type Fields } from "../../core/fields.ts";
import { memoized } from "../../core/memoized.ts";
import { RowFailure } from "../../store/failures.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import { isOperator } from "../../store/table/operators.ts";
import type { Table } from "../../store/table/table.ts";
import type { GuardedWrite, RowUpdate, Update, Written } from "../../store/writes.ts";
import { atomicityOf, leavesTransaction } from "../client/atomicity.ts";
import { isInTransaction, type Args, type Delegate, type Send } from "../client/delegate.ts";
import { inTurn, sumOfCounts, timeFor, together } from "../client/transactions.ts";
import { hasOtherExtensions } from "../private/client-fields.ts";
import { isNullOfJson } from "../private/skip.ts";
import { loadedRelations } from "../table/selection.ts";
import { equalTo, narrowed } from "../table/where.ts";
import type { Delegates } from "./delegates.ts";
import { probeOf } from "./transact.ts";
import { argsOf } from "./write-selection.ts";
import { filtersOfStatements, statementUnder } from "./write-statements.ts";

const HAS_RETURNING = ["postgresql", "cockroachdb", "sqlite"];

// MySQL lets Prisma's `update` and `delete` succeed for both of two racers. `updateMany` and
// `deleteMany` report how many rows they changed, so we use those.

function statementsOf(models: Delegates, write: GuardedWrite): Send<{ count: number }>[] {
  const { data } = write;
  return filtersOfStatements(models, write).map(
    (where) => (through) =>
      data ? through.updateMany({ where, data }) : through.deleteMany({ where }),
  );
}

/** Sends a write's statements, all or nothing. */
export async function sendStatements(models: Delegates, write: GuardedWrite): Promise<Written> {
  const { table, rowCount, isPiecewise } = write;
  const model = models.forWrite(table);
  const statements = statementsOf(models, write);
  if (statements.length < 2 || models.isInOwnTransaction || isPiecewise)
    return sumOfCounts(await inTurn(model, statements));
  const atomicity = await atomicityOf(model, [probeOf(write)]);
  if (atomicity !== "none")
    return sumOfCounts(await together(model, atomicity, statements, timeFor(rowCount)));
  const reason = `these ${rowCount} rows take ${statements.length} statements`;
  throw leavesTransaction(model, reason, "Pass fewer rows at a time");
}

export async function sendUpdate(models: Delegates, update: Update): Promise<Written> {
  const { table, data, returning } = update;
  const [where] = filtersOfStatements(models, update);
  if (!returning || !where) return sendStatements(models, update);

  const model = models.forWrite(table);
  const args = argsOf(model.$parent, table, returning.selection);
  if (canReturn(model, table, args)) {
    const rows = await model.updateManyAndReturn({ ...args, where, data });
    return { count: rows.length, rows };
  }
  const key = equalTo(returning.key.uniqueKey.columns, present(returning.key.keys[0]));
  const sends: Send<Fields | null>[] = [
    (through) => through.updateMany({ where, data }),
    (through) => through.findFirst({ ...args, where: narrowed(through, undefined, key) }),
  ];
  const [written, read] = await (isInTransaction(model)
    ? inTurn(model, sends)
    : together(model, await atomicityOf(model, [probeOf(update)]), sends));
  const row = read ?? (returning.before && asIfWritten(update, returning.before));
  return { count: Number(written?.count), rows: row && [row] };
}

/** For a row that an extension hides once it is written. */
function asIfWritten({ table, values }: Update, before: Fields): Fields {
  const plain = Object.keys(values).filter(
    (field) => field in before && !isOperator(table, field, values[field]),
  );
  const asRead = (value: unknown) => (isNullOfJson(value) ? null : value);
  return { ...before, ...mapValues(pickFields(values, plain), asRead) };
}

/** Prisma has no statement that gives each row other values, so each takes one. */
export async function sendEach(
  models: Delegates,
  table: Table,
  guard: Filter,
  updates: readonly RowUpdate[],
) {
  const model = models.forWrite(table);
  const under = memoized((where: Filter) => statementUnder(model, { table }, allOf(guard, where)));
  for (const [at, { row, values }] of updates.entries()) {
    const where = under(row.where)?.guarded(
      equalTo([...row.columns, ...row.pinned], present(row.keys[0])),
    );
    try {
      if (!where || !(await model.updateMany({ where, data: values })).count) return at;
    } catch (error) {
      throw new RowFailure(at, error);
    }
  }
  return updates.length;
}

/** Whether the statement itself can give the row. An extension that guards `updateMany` may not know its twin. */
export function canReturn(model: Delegate, table: Table, args: Args): boolean {
  const isParent = ({ field }: { field: string }) => table.relations[field]?.foreignKey;
  return (
    HAS_RETURNING.includes(table.schema.provider) &&
    !hasOtherExtensions(model) &&
    !args.relationLoadStrategy &&
    !asFields(args.select ?? args.include)._count &&
    loadedRelations(table, args).every(isParent)
  );
}
