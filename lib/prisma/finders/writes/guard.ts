import { asFields, isPlainObject, own, type Fields } from "../../../core/fields.ts";
import { isSkip, listOf } from "../../../model/arguments.ts";
import type { Table } from "../../table/table.ts";

// A write can't repeat the whole filter that found its row: MySQL refuses one that comes back to the
// written table. So it keeps the conditions on the row's own columns, and pins the columns that join.

/** A column that a filter reads. */
interface Reading {
  readonly model: string;
  readonly field: string;
  /** Of the filtered row itself, and not of one that a relation leads to. */
  readonly isOwn: boolean;
  readonly joins?: boolean;
}

/** The conditions that must each hold. */
export function conditionsOf(filter: unknown): Fields[] {
  return Object.entries(asFields(filter)).flatMap(([name, value]) => {
    if (isSkip(value)) return [];
    return name === "AND" ? listOf(value).flatMap(conditionsOf) : [{ [name]: value }];
  });
}

function readingsOf(table: Table, filter: unknown, isOwn = true): Reading[] {
  const here = (field: string) => ({ model: table.name, field, isOwn });
  return listOf(filter)
    .flatMap((one) => (isPlainObject(one) ? Object.entries(one) : []))
    .flatMap(([name, value]): Reading[] => {
      if (own(table.columns, name)) return [name, ...referencedIn(value)].map(here);
      const relation = own(table.relations, name);
      // The other names are AND, `some` and their like.
      if (!relation) return readingsOf(table, value, isOwn);
      const related = table.related(relation.model);
      const back = Object.values(related.relations).filter(({ model }) => model === table.name);
      const pairs = relation.foreignKey
        ? Object.entries(relation.foreignKey)
        : back.flatMap(({ foreignKey = {} }) =>
            Object.entries(foreignKey).map(([ours, theirs]) => [theirs, ours] as const),
          );
      return [
        ...pairs.flatMap(([theirs, ours]) => [
          { ...here(ours), joins: true },
          { model: related.name, field: theirs, isOwn: false },
        ]),
        ...readingsOf(related, value, false),
      ];
    });
}

/** The other columns that a condition compares with, as in `{ gt: db.product.fields.cost }`. */
function referencedIn(condition: unknown): string[] {
  if (isPlainObject(condition)) return Object.values(condition).flatMap(referencedIn);
  const { modelName, name } = asFields(condition);
  return modelName && typeof name === "string" ? [name] : [];
}

/** The model's columns that a filter reads, at any depth. */
export function columnsRead(table: Table, filter: unknown): string[] {
  return [
    ...new Set(
      readingsOf(table, filter).flatMap(({ model, field }) => (model === table.name ? field : [])),
    ),
  ];
}

/** What a write must repeat of a filter, and the columns that must keep the values which were read. */
export function guardOf(table: Table, filter: Fields) {
  const conditions: Fields[] = [];
  const pinned: string[] = [];
  for (const condition of conditionsOf(filter)) {
    const readings = readingsOf(table, condition);
    const comesBack = readings.some(({ model, isOwn }) => !isOwn && model === table.name);
    const isKept = !comesBack && readings.some(({ isOwn, joins }) => isOwn && !joins);
    if (isKept) conditions.push(condition);
    pinned.push(
      ...readings.flatMap(({ field, isOwn, joins }) => (isOwn && (joins || !isKept) ? field : [])),
    );
  }
  return { conditions, pinned };
}

/** A value that was read does not always equal the stored one: a time loses its microseconds, and a float its digits. */
export function canPin(table: Table, field: string): boolean {
  const column = own(table.columns, field);
  return Boolean(
    column &&
    !column.list &&
    !["datetime", "time", "float", "decimal", "json"].includes(column.kind),
  );
}
