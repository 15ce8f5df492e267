import { describe } from "../../core/errors.ts";
import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import { checkWhere } from "../../model/arguments.ts";
import { tableOfRelation } from "../../store/conditions.ts";
import {
  anyOf,
  combined,
  type AppFilter,
  type Condition,
  type Filter,
  type Test,
} from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import { isSkip, listOf } from "../private/skip.ts";
import { closed } from "../table/where.ts";
import { splitKeyOf } from "./joins.ts";
import { meets } from "./would-match.ts";

// From a Prisma filter to the engine's tests.

/** A filter that is sent as it is. */
export function appFilter(table: Table, given: Fields): AppFilter {
  return { kind: "app", given, takeApart: (isNegated) => testsOf(table, given, isNegated) ?? true };
}

/** An app's filter, checked, that means the same however it is nested. */
export function readFilter(table: Table, given: unknown, label: string): Filter {
  if (!isPlainObject(given)) {
    throw new TypeError(
      `${table.name}: ${label} gave ${describe(given)}. Give a filter, {} for every row, or null for none.`,
    );
  }
  checkWhere(table.name, given, label);
  return !Object.keys(given).length || appFilter(table, closed(table, given));
}

/** What a Prisma filter, or its negation, says. Undefined if it has no condition: Prisma then drops it. */
export function testsOf(table: Table, filter: unknown, isNegated: boolean): Condition | undefined {
  const stated = Object.entries(asFields(filter)).filter(([, given]) => !isSkip(given));
  const parts = stated.map(([name, given]) => {
    const each = (negate: boolean) => listOf(given).map((one) => testsOf(table, one, negate));
    if (name === "AND") return ofStated(each(isNegated), !isNegated);
    if (name === "OR") return ofStated(each(isNegated), isNegated) ?? isNegated;
    if (name === "NOT") return ofStated(each(!isNegated), !isNegated);
    if (isPlainObject(given) && Object.values(given).every(isSkip)) return undefined;
    const relation = own(table.relations, name);
    if (!relation) return columnTest(table, name, given, isNegated);
    const tests = relation.list
      ? listTests(table.related(relation.model), name, given, isNegated)
      : toOneTests(table, name, given, isNegated);
    return ofStated(tests, !isNegated);
  });
  return ofStated(parts, !isNegated);
}

function ofStated(given: readonly (Condition | undefined)[], needsAll: boolean) {
  const parts = given.filter((part) => part !== undefined);
  return parts.length ? combined(needsAll ? "all" : "any", parts) : undefined;
}

/** Its `given` is a filter with one column. */
function columnTest(table: Table, name: string, condition: unknown, isNegated: boolean): Test {
  const reads = [name, ...referencedIn(condition)];
  const unknownIfNull = reads.filter((field) => {
    const column = own(table.columns, field);
    // MongoDB has no unknown, and Prisma no plain test for a null Json.
    if (!column?.nullable || column.mayBeUnset || column.kind === "json") return false;
    return field !== name || typeof meets(table, name, condition, null) !== "boolean";
  });
  return { kind: "column", given: { [name]: condition }, reads, unknownIfNull, isNegated };
}

/** The other columns that a condition compares with, as in `{ gt: db.product.fields.cost }`. */
function referencedIn(given: unknown): string[] {
  if (isPlainObject(given)) return Object.values(given).flatMap(referencedIn);
  const { modelName, name } = asFields(given);
  return modelName && typeof name === "string" ? [name] : [];
}

function listTests(related: Table, name: string, given: unknown, isNegated: boolean): Test[] {
  return Object.entries(asFields(given)).flatMap(([quantifier, filter]) =>
    isSkip(filter)
      ? []
      : { kind: "list", name, quantifier, filter: appFilter(related, asFields(filter)), isNegated },
  );
}

/**
 * Prisma reads through a join and writes through EXISTS, which disagree under NOT where a column is
 * null. A negation inside the relation means the same to both.
 */
function toOneTests(table: Table, name: string, given: unknown, isNegated: boolean): Condition[] {
  const parent = tableOfRelation(table, { name });
  const related = (filter: Fields): Test => ({
    kind: "related",
    name,
    filter: appFilter(parent, filter),
  });
  function is(filter: unknown, negate: boolean): Condition {
    const split = filter === null && splitKeyOf(table, name);
    if (split) return areAllNull(table, split, negate);
    if (filter === null) return negate ? related({}) : { kind: "unrelated", name };
    if (!negate) return related(asFields(filter));
    const isEmpty = testsOf(parent, filter, true) === undefined;
    return anyOf(
      { kind: "unrelated", name, inPlaceOf: appFilter(parent, asFields(filter)) },
      !isEmpty && related({ NOT: filter }),
    );
  }
  const words = Object.entries(asFields(given));
  const isWrapped = words.length > 0 && words.every(([word]) => word === "is" || word === "isNot");
  if (!isWrapped) return [is(given, isNegated)];
  return words.flatMap(([word, filter]) =>
    isSkip(filter) ? [] : is(filter, isNegated !== (word === "isNot")),
  );
}

function areAllNull(table: Table, columns: readonly string[], isNegated: boolean): Condition {
  const tests = columns.map((name) =>
    own(table.columns, name)?.nullable ? columnTest(table, name, null, isNegated) : isNegated,
  );
  return combined(isNegated ? "any" : "all", tests);
}
