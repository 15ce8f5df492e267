import { asFields, isPlainObject, mapValues, own, type Fields } from "../../core/fields.ts";
import type { Term } from "../../store/order.ts";
import type { Table } from "../../store/table/table.ts";
import { listOf } from "../private/skip.ts";
import { orderByOf } from "./order-by.ts";

// Given `orgId = 1 AND at < x` in a large tenant, MariaDB walks the index from the tenant's first
// entry. With `orgId >= 1 AND orgId <= 1`, and sorted by that first, it seeks to the cursor.

const LOGICAL = ["AND", "OR", "NOT"];

/** The `where` and `orderBy` of a read from a cursor. They mean the same as those given. */
export function seeking(table: Table, where: Fields, terms: readonly Term[]) {
  const equal = table.sortIndexes && !hasJoin(table, where) ? equalitiesIn(where) : {};
  const first = terms.find(({ column }) => !Object.hasOwn(equal, column.field));
  const lead = first && leadOfIndex(table, equal, first.column.field);
  if (!first || !lead) return { where, orderBy: orderByOf(table, terms) };
  const others = terms.filter(({ column }) => column.field !== lead);
  return {
    where: asRange(where, lead),
    orderBy: [{ [lead]: first.order }, ...orderByOf(table, others)],
  };
}

/** The first column of an index that starts with columns of one value, and goes on with `sorted`. */
function leadOfIndex(table: Table, equal: Fields, sorted: string): string | undefined {
  // InnoDB ends each index with the primary key.
  const primary = table.indexes.PRIMARY ?? [];
  const [lead] =
    table.sortIndexes?.find(
      (fields) =>
        Object.hasOwn(equal, fields[0] ?? "") &&
        [...fields, ...primary].find((field) => !Object.hasOwn(equal, field)) === sorted,
    ) ?? [];
  const kind = lead && own(table.columns, lead)?.kind;
  return kind && ["int", "bigint", "string", "uuid"].includes(kind) && equal[lead] !== null
    ? lead
    : undefined;
}

/** The value of `1` or `{ equals: 1 }`. */
function valueIn(condition: unknown): unknown {
  if (!isPlainObject(condition)) return condition;
  return Object.keys(condition).length === 1 ? condition.equals : undefined;
}

function equalitiesIn(where: Fields): Fields {
  const stated = Object.entries(where).filter(
    ([name, condition]) => !LOGICAL.includes(name) && valueIn(condition) !== undefined,
  );
  return Object.assign(
    mapValues(Object.fromEntries(stated), valueIn),
    ...listOf(where.AND).map((inner) => equalitiesIn(asFields(inner))),
  );
}

/** With a join, the range would have MariaDB start from the other table, and sort every row. */
function hasJoin(table: Table, where: Fields): boolean {
  return Object.entries(where).some(([name, inner]) =>
    LOGICAL.includes(name)
      ? listOf(inner).some((one) => hasJoin(table, asFields(one)))
      : Object.hasOwn(table.relations, name),
  );
}

function asRange(where: Fields, field: string): Fields {
  return mapValues(where, (condition, name) => {
    if (LOGICAL.includes(name) && (Array.isArray(condition) || isPlainObject(condition)))
      return listOf(condition).map((inner) => asRange(asFields(inner), field));
    const value = name === field && valueIn(condition);
    return ["number", "bigint", "string"].includes(typeof value)
      ? { gte: value, lte: value }
      : condition;
  });
}
