import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import { isSkip, listOf } from "../../model/arguments.ts";
import { columnFor, toDatabase } from "../table/column.ts";
import { comparable } from "../table/keys.ts";
import type { Table } from "../table/table.ts";

/** Undefined where only the database can tell. */
type Verdict = boolean | undefined;

/** Whether a filter would find a row that is created with these values. It knows only equality. */
export function wouldMatch(table: Table, where: unknown, values: Fields): Verdict {
  const verdicts = Object.entries(isPlainObject(where) ? where : {}).flatMap(
    ([name, condition]) => {
      if (isSkip(condition)) return [];
      if (name === "AND") return listOf(condition).map((one) => wouldMatch(table, one, values));
      return [meets(table, name, condition, own(values, name))];
    },
  );
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}

function meets(table: Table, field: string, condition: unknown, value: unknown): Verdict {
  const description = own(table.columns, field);
  if (!description || description.kind === "json" || description.list) return undefined;
  const column = columnFor(table.schema, table.name, field);
  const [given, ...allowed] = [value, ...allowedBy(condition)].map((one) =>
    toDatabase(column, one),
  );
  if (given === undefined || allowed.includes(undefined)) return undefined;
  return allowed.some((one) => comparable(column, one) === comparable(column, given));
}

/** The values that a condition lists. Any other condition is left whole, and fits no column. */
function allowedBy(condition: unknown): unknown[] {
  if (!isPlainObject(condition) || Object.keys(condition).length !== 1) return [condition];
  if ("equals" in condition) return [condition.equals];
  return Array.isArray(condition.in) ? condition.in : [condition];
}
