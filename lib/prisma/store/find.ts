import type { Fields } from "../../core/fields.ts";
import type { Filter } from "../../store/filter.ts";
import type { ColumnValues, FirstRowQuery, RowKeys, RowQuery } from "../../store/reads.ts";
import { distinctKeys } from "../../store/table/key-map.ts";
import type { Table } from "../../store/table/table.ts";
import type { Args } from "../client/delegate.ts";
import { besideCounts } from "../filters/beside-counts.ts";
import { whereOf } from "../filters/write-filter.ts";
import { onlyRow } from "../reads/find.ts";
import { mayMissByFormat, refuseOtherFormats } from "../table/date-formats.ts";
import { writeLimits } from "../table/limits.ts";
import { selectOf } from "../table/selection.ts";
import { statementsFor } from "../table/statements.ts";
import { anyColumn, narrowed } from "../table/where.ts";
import type { Delegates } from "./delegates.ts";
import { argsOf } from "./write-selection.ts";

/** A query as Prisma takes it. */
export function queryOf(models: Delegates, { table, where, selection }: RowQuery) {
  const model = models.forRead(table);
  const args: Args = {
    ...argsOf(model.$parent, table, selection),
    where: whereOf(model, table, besideCounts(table, selection, where)),
  };
  return { model, args };
}

export function findFirstRow(models: Delegates, query: FirstRowQuery): Promise<Fields | null> {
  const { table, orderBy = {}, soleBy } = query;
  const { model, args: asked } = queryOf(models, query);
  // Prisma refuses an empty selection.
  const isEmpty = asked.select && !Object.keys(asked.select).length;
  const args = isEmpty ? { ...asked, select: selectOf([anyColumn(table).field]) } : asked;
  const order = Object.entries(orderBy).map(([field, direction]) => ({ [field]: direction }));
  if (order.length) return model.findFirst({ ...args, orderBy: order });
  return soleBy ? onlyRow(model, soleBy, args) : model.findFirst(args);
}

export async function findAllRows(
  models: Delegates,
  query: RowQuery,
  { columns, keys }: ColumnValues,
) {
  const { model, args } = queryOf(models, query);
  const limits = writeLimits(model, query.table, args);
  const found: Fields[][] = [];
  for (const { filter } of statementsFor(columns, distinctKeys(columns, keys), limits))
    found.push(await model.findMany({ ...args, where: narrowed(model, args.where, filter) }));
  return found.flat();
}

export function countRows(models: Delegates, table: Table, where: Filter): Promise<number> {
  const model = models.forRead(table);
  return model.count({ where: whereOf(model, table, where) });
}

/** SQLite may hold the row, with its time in another format. */
export async function checkMiss(models: Delegates, where: Filter, { uniqueKey, keys }: RowKeys) {
  if (!mayMissByFormat(uniqueKey)) return;
  const model = models.forRead(uniqueKey.table);
  const args = { where: whereOf(model, uniqueKey.table, where) };
  await refuseOtherFormats({ model, uniqueKey, args }, keys);
}
