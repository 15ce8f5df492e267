import { present } from "../../../core/errors.ts";
import { asFields, type Fields } from "../../../core/fields.ts";
import { atomicityOf, leavesTransaction } from "../../client/atomicity.ts";
import { hasOtherExtensions, isInTransaction } from "../../client/delegate.ts";
import type { Args, Delegate, Send } from "../../client/delegate.ts";
import { inTurn, together } from "../../client/transactions.ts";
import { loadedRelations } from "../../table/selection.ts";
import { equalTo, narrowed } from "../../table/where.ts";
import { timeFor, totalOf } from "../../writes/many.ts";
import type { Work, Write } from "./request.ts";
import type { RowKeys } from "./row-keys.ts";
import { modelOf } from "./transactions.ts";

export interface Sent {
  /** How many rows the statements reached. Only this tells whether the write happened. */
  readonly count: number;
  /** The written row, if the call gives it back and no extension hides it. */
  readonly row?: Fields | null | undefined;
}

const RETURNS_ROWS = ["postgresql", "cockroachdb", "sqlite"];

/** Sends the statements all or nothing. The one row is read back by its new key, before any rival can change it. */
export async function send(write: Write, filters: Fields[], newKey: RowKeys): Promise<Sent> {
  const { data, shape } = write;
  const model = modelOf(write);
  const statements = filters.map(
    (where) => (through: Delegate) =>
      data ? through.updateMany({ where, data }) : through.deleteMany({ where }),
  );
  const [where] = filters;
  if (!shape || !where) return totalOf(await allOrNothing(write, statements));

  if (canReturn(write, shape.args)) {
    const [row] = await model.updateManyAndReturn({ ...shape.args, where, data });
    return { count: row ? 1 : 0, row };
  }
  const key = equalTo(newKey.uniqueKey.columns, present(newKey.keys[0]));
  const readBack: Send<Fields | null> = (through) =>
    through.findFirst({ ...shape.args, where: narrowed(through, undefined, key) });
  const sends = [present(statements[0]), readBack];
  const [written, row] = await (isInTransaction(model)
    ? inTurn(model, sends)
    : together(model, await atomicityOf(model, [write.probe]), sends));
  return { count: Number(written?.count), row };
}

async function allOrNothing(write: Write, statements: Send<{ count: number }>[]) {
  const model = modelOf(write);
  if (statements.length < 2 || write.isInOwnTransaction) return inTurn(model, statements);
  const { keys } = write.keys;
  const atomicity = await atomicityOf(model, [write.probe]);
  if (atomicity !== "none") return together(model, atomicity, statements, timeFor(keys));
  const reason = `these ${keys.length} rows take ${statements.length} statements`;
  throw leavesTransaction(model, reason, "Pass fewer rows at a time");
}

/** Whether the statement itself can give the row. An extension that guards `updateMany` may not know its twin. */
export function canReturn(write: Work, args: Args): boolean {
  const { table } = write;
  const isParent = ({ field }: { field: string }) => table.relations[field]?.foreignKey;
  return (
    RETURNS_ROWS.includes(table.schema.provider) &&
    !hasOtherExtensions(modelOf(write)) &&
    !args.relationLoadStrategy &&
    !asFields(args.select ?? args.include)._count &&
    loadedRelations(table, args).every(isParent)
  );
}
