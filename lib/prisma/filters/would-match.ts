import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import { toDatabase, type Column } from "../../store/table/column.ts";
import { comparable } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { isSkip, listOf } from "../private/skip.ts";
import { asWritten } from "../table/fine-times.ts";

/** Null is SQL's "unknown", which no NOT makes true. Undefined where only the database can tell. */
type Truth = boolean | null | undefined;

/** Whether a filter would find a row that is created with these values. Undefined where only the database can tell. */
export function wouldMatch(table: Table, where: unknown, values: Fields): boolean | undefined {
  const verdicts = Object.entries(isPlainObject(where) ? where : {}).flatMap(
    ([name, condition]) => {
      if (isSkip(condition)) return [];
      if (name === "AND") return listOf(condition).map((one) => wouldMatch(table, one, values));
      return [meets(table, name, condition, own(values, name))];
    },
  );
  const verdict = allHold(verdicts);
  return verdict === null ? false : verdict;
}

/** Whether a column that is given this value would meet a condition. */
export function meets(table: Table, field: string, condition: unknown, value: unknown): Truth {
  const description = own(table.columns, field);
  // A database rounds a float, and MongoDB has a logic of its own for nulls.
  if (!description || ["json", "float"].includes(description.kind) || description.list)
    return undefined;
  if (value === null && table.schema.provider === "mongodb") return undefined;
  const column = table.column(field);
  const stored = toDatabase(column, value);
  return stored === undefined ? undefined : holds(column, stored, asWritten(condition));
}

function holds(column: Column, value: unknown, condition: unknown): Truth {
  if (!isPlainObject(condition)) return equals(column, value, condition);
  if ("mode" in condition) return undefined;
  const stated = Object.entries(condition).filter(([, given]) => !isSkip(given));
  return allHold(
    stated.map(([operator, given]) => {
      if (operator === "equals") return equals(column, value, given);
      // Prisma negates each operator inside a `not` by itself.
      const isCompound = isPlainObject(given) && Object.keys(given).length !== 1;
      if (operator === "not") return isCompound ? undefined : negated(holds(column, value, given));
      if (operator !== "in" && operator !== "notIn")
        return compares(column, value, operator, given);
      if (!Array.isArray(given)) return undefined;
      const isOutside = allHold(given.map((one) => negated(equals(column, value, one))));
      return operator === "in" ? negated(isOutside) : isOutside;
    }),
  );
}

function equals(column: Column, value: unknown, given: unknown): Truth {
  if (given === null) return value === null;
  if (value === null) return null;
  const other = toDatabase(column, given);
  if (other === undefined) return undefined;
  if (comparable(column, value) === comparable(column, other)) return true;
  return column.part.kind !== "string" || differsInAnyCollation(value, other) ? false : undefined;
}

/** A collation may ignore case, accents, spaces and punctuation, and never an ASCII letter or digit. */
function differsInAnyCollation(...texts: unknown[]): boolean {
  const [a, b] = texts.map((text) =>
    String(text)
      .toLowerCase()
      .replace(/[^a-z\d]/g, ""),
  );
  return a !== b && texts.every((text) => !/\P{ASCII}/u.test(String(text)));
}

function compares(column: Column, value: unknown, operator: string, given: unknown): Truth {
  const other = toDatabase(column, given);
  const isOrdered = ["int", "bigint", "date", "datetime"].includes(column.part.kind);
  if (!isOrdered || other == null) return undefined;
  if (value === null) return null;
  const exactly = (one: unknown) => (typeof one === "bigint" ? one : Number(one));
  const [a, b] = [exactly(value), exactly(other)];
  return own({ lt: a < b, lte: a <= b, gt: a > b, gte: a >= b }, operator);
}

function negated(verdict: Truth): Truth {
  return typeof verdict === "boolean" ? !verdict : verdict;
}

function allHold(verdicts: readonly Truth[]): Truth {
  if (verdicts.includes(false)) return false;
  if (verdicts.includes(undefined)) return undefined;
  return verdicts.includes(null) ? null : true;
}
