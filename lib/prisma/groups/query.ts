import type { Fields } from "../../core/fields.ts";
import { delegateName, type Delegate } from "../client/delegate.ts";
import { columnFor, toDatabase } from "../model/column.ts";
import { InvalidCursorError } from "../model/errors.ts";
import type { Key } from "../model/keys.ts";
import { readLimits } from "../model/limits.ts";
import { asStored } from "../model/stored-key.ts";
import type { Table } from "../model/table.ts";
import { checkWhere, narrowed } from "../model/where.ts";
import { checkPaging, orderBy, rangesAfter, type Order } from "../paging/keyset.ts";
import { matchKeys } from "../reads/match-keys.ts";
import { AGGREGATES, calendarFor, periodOfKey, toGroup, type Period, type Plan } from "./plan.ts";

export interface QueryOptions {
  readonly where?: Fields | undefined;
  readonly timeZone?: string | undefined;
}

export interface PageOptions extends QueryOptions {
  readonly after?: unknown;
  readonly take?: number | undefined;
  readonly order?: Order | undefined;
}

interface Position {
  readonly period: Period;
  readonly key: Key;
}

/** One call's view of the table. All goes through Prisma's own methods, so extensions apply. */
function open(plan: Plan, db: object, { where, timeZone }: QueryOptions) {
  const { group, parts, options } = plan;
  const model = (db as Fields)[delegateName(plan.model)] as Delegate & { "~table"?(): Table };
  const table = model?.["~table"]?.();
  if (!table) throw new TypeError(`${group.name}: pass a Prisma client that extends byKey().`);
  checkWhere(group.name, where);
  const columns = plan.columns.map(({ field }) => columnFor(table.schema, table.name, field));
  const periods = calendarFor(plan, timeZone);
  const totals: Fields = { _count: true };
  for (const one of AGGREGATES) {
    const fields = options[one]?.map((field) => [field, true]);
    if (fields?.length) totals[`_${one}`] = Object.fromEntries(fields);
  }

  return {
    model,
    table,
    columns,
    periods,
    limits: readLimits(model, table, { where }),

    /** Undefined for a key that no group can have. */
    locate(fields: Fields): Position | undefined {
      const period = periodOfKey(plan, periods, fields);
      const key = columns.map((column, at) => toDatabase(column, fields[parts[at]!]));
      return period === undefined || key.includes(undefined) ? undefined : { period, key };
    },

    async groupsIn(period: Period, filter: Fields, paging?: Fields): Promise<Fields[]> {
      const query = {
        ...totals,
        where: narrowed(model, where, periods?.filter(period) ?? {}, filter),
      };
      if (columns.length) {
        return model.groupBy({ ...query, ...paging, by: columns.map(({ field }) => field) });
      }
      const whole = await model.aggregate(query);
      return whole._count ? [whole] : [];
    },
  };
}

export async function findGroups(plan: Plan, db: object, keys: Fields[], options: QueryOptions) {
  const view = open(plan, db, options);
  const { table, columns, limits, periods } = view;
  const byPeriod = new Map<Period, Map<number, Key>>();
  for (const [at, fields] of keys.entries()) {
    const position = view.locate(fields);
    if (!position) continue;
    const asked = byPeriod.get(position.period) ?? new Map<number, Key>();
    byPeriod.set(position.period, asked.set(at, position.key));
  }

  const groups: (Fields | null)[] = keys.map(() => null);
  for (const [period, asked] of byPeriod) {
    const fetch = (filter: Fields) => view.groupsIn(period, filter);
    const search = { name: plan.group.name, table, columns, limits, fetch };
    const found = await matchKeys(search, [...asked.values()]);
    for (const [index, at] of [...asked.keys()].entries()) {
      groups[at] = found[index] ? toGroup(plan, periods, period, found[index]) : null;
    }
  }
  return groups;
}

export async function pageGroups(plan: Plan, db: object, options: PageOptions) {
  const { group, bucket } = plan;
  const { after, take = 50, order = plan.defaultOrder, where } = options;
  const view = open(plan, db, options);
  const { model, table, columns, periods } = view;
  checkPaging(group.name, columns, take, order);
  const fields = group.fromParam(after);
  const cursor = fields ? view.locate(fields) : undefined;
  if (after != null && !cursor) throw new InvalidCursorError(group.name, after);

  const rows: Fields[] = [];
  const wanted = () => take + 1 - rows.length;
  const columnOrder = bucket ? "asc" : order;

  async function read(period: Period, from?: Key): Promise<void> {
    for await (const range of rangesAfter(model, table, columns, from, columnOrder)) {
      if (!wanted()) return;
      const paging = { orderBy: orderBy(columns, columnOrder), take: wanted() };
      const found = await view.groupsIn(period, range, paging);
      for (const one of found) rows.push(toGroup(plan, periods, period, one));
    }
  }

  /** Seeks the next rows in the index. Each period that they fall in has at least one group. */
  async function periodsAfter(column: string, last: number | undefined): Promise<number[]> {
    let beyond: Fields = table.columns[column]?.nullable ? { [column]: { not: null } } : {};
    if (last !== undefined) {
      const { gte: start, lt: end } = periods!.bounds(last);
      if (!(order === "asc" ? end : start)) return [];
      beyond = { [column]: order === "asc" ? { gte: end } : { lt: start } };
    }
    const next = await model.findMany({
      where: narrowed(model, where, beyond),
      orderBy: { [column]: order },
      select: { [column]: true },
      take: wanted(),
    });
    const instants = next.map((row) => asStored([{ field: column }], row)[column] as Date);
    const found = [...new Set(instants.map((instant) => periods!.periodOf(instant)))];
    if (last !== undefined && found.some((one) => (order === "asc" ? one <= last : one >= last))) {
      throw new Error(
        `${group.name}: the database does not sort "${column}" as Prisma reads it. Store its dates in one format.`,
      );
    }
    return found;
  }

  if (cursor) await read(cursor.period, cursor.key);
  if (cursor?.period !== null) {
    for (let last = cursor?.period; bucket && wanted();) {
      const next = await periodsAfter(bucket.column, last);
      if (!next.length) break;
      for (const period of next) await read(period);
      last = next.at(-1);
    }
    // The rows with no date come last. With no bucket, that is all of them.
    if (!bucket || table.columns[bucket.column]?.nullable) await read(null);
  }

  const hasMore = rows.splice(take).length > 0;
  return { rows, next: hasMore ? group.toParam(rows.at(-1)!) : null };
}
