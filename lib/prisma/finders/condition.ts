import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import { isSkip, listOf } from "../../model/arguments.ts";
import type { RelationDescription } from "../../model/schema-description.ts";
import type { Table } from "../table/table.ts";
import { anyColumn, nothing } from "../table/where.ts";
import {
  allOf,
  EVERY_ROW,
  filterOf,
  leadingTo,
  leadsToRow,
  matching,
  splitKeyOf,
  tableAt,
  type FilterTree,
} from "./filter-tree.ts";

// A filter as logic over tests of one row. Every NOT is pushed down into a test, so SQL's "unknown"
// can be treated as false, and an answer can be put in any test's place.

export type Test =
  /** A condition on a column. */
  | {
      readonly kind: "column";
      readonly name: string;
      readonly given: unknown;
      readonly isNegated: boolean;
    }
  /** A to-one relation leads to a row that matches the filter. */
  | { readonly kind: "related"; readonly name: string; readonly filter: Fields }
  /** A to-one relation leads to no row. `inPlaceOf` is the filter that it therefore fails. */
  | { readonly kind: "unrelated"; readonly name: string; readonly inPlaceOf?: unknown }
  /** Some, none or all of a list's rows match the filter. */
  | {
      readonly kind: "list";
      readonly name: string;
      readonly quantifier: string;
      readonly filter: Fields;
      readonly isNegated: boolean;
    };

export type Condition =
  | boolean
  | Test
  | { readonly kind: "all"; readonly parts: readonly Condition[] }
  | { readonly kind: "any"; readonly parts: readonly Condition[] };

function combined(kind: "all" | "any", given: readonly Condition[]): Condition {
  const neutral = kind === "all";
  if (given.includes(!neutral)) return !neutral;
  const parts = given.filter((part) => part !== neutral);
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral);
}

export const all = (...parts: Condition[]) => combined("all", parts);
export const any = (...parts: Condition[]) => combined("any", parts);

export function conditionOf(table: Table, tree: FilterTree | null): Condition {
  return tree !== null && (read(table, filterOf(table, tree), false) ?? true);
}

/** What a Prisma filter, or its negation, says. Undefined if it has no condition: Prisma then drops it. */
export function read(table: Table, filter: unknown, isNegated: boolean): Condition | undefined {
  const stated = Object.entries(asFields(filter)).filter(([, given]) => !isSkip(given));
  const parts = stated.map(([name, given]) => {
    const each = (negate: boolean) => listOf(given).map((one) => read(table, one, negate));
    if (name === "AND") return join(each(isNegated), !isNegated);
    if (name === "OR") return join(each(isNegated), isNegated) ?? isNegated;
    if (name === "NOT") return join(each(!isNegated), !isNegated);
    if (isPlainObject(given) && Object.values(given).every(isSkip)) return undefined;
    const relation = own(table.relations, name);
    if (!relation) return { kind: "column", name, given, isNegated } as const;
    const tests = relation.list
      ? readList(name, given, isNegated)
      : readToOne(table, name, relation, given, isNegated);
    return join(tests, !isNegated);
  });
  return join(parts, !isNegated);
}

function join(given: readonly (Condition | undefined)[], needsAll: boolean): Condition | undefined {
  const parts = given.filter((part) => part !== undefined);
  return parts.length ? combined(needsAll ? "all" : "any", parts) : undefined;
}

function readList(name: string, given: unknown, isNegated: boolean): Test[] {
  return Object.entries(asFields(given)).flatMap(([quantifier, filter]) =>
    isSkip(filter) ? [] : { kind: "list", name, quantifier, filter: asFields(filter), isNegated },
  );
}

/**
 * Prisma reads through a join and writes through EXISTS, which disagree under NOT where a column is
 * null. A negation inside the relation means the same to both.
 */
function readToOne(
  table: Table,
  name: string,
  relation: RelationDescription,
  given: unknown,
  isNegated: boolean,
): Condition[] {
  const unrelated = { kind: "unrelated", name } as const;
  const related = (filter: Fields): Test => ({ kind: "related", name, filter });
  function is(filter: unknown, negate: boolean): Condition {
    const split = filter === null && splitKeyOf(table, name);
    if (split) return areAllNull(table, split, negate);
    if (filter === null) return negate ? related({}) : unrelated;
    if (!negate) return related(asFields(filter));
    const isEmpty = read(table.related(relation.model), filter, true) === undefined;
    return any({ ...unrelated, inPlaceOf: filter }, !isEmpty && related({ NOT: filter }));
  }
  const words = Object.entries(asFields(given));
  const isWrapped = words.length > 0 && words.every(([word]) => word === "is" || word === "isNot");
  if (!isWrapped) return [is(given, isNegated)];
  return words.flatMap(([word, filter]) =>
    isSkip(filter) ? [] : is(filter, isNegated !== (word === "isNot")),
  );
}

function areAllNull(table: Table, columns: readonly string[], isNegated: boolean): Condition {
  const tests = columns.map((name): Condition =>
    own(table.columns, name)?.nullable
      ? { kind: "column", name, given: null, isNegated }
      : isNegated,
  );
  return combined(isNegated ? "any" : "all", tests);
}

/** The same condition with each test replaced, as by its answer. */
export function replaced(condition: Condition, replace: (test: Test) => Condition): Condition {
  if (typeof condition === "boolean") return condition;
  if (!("parts" in condition)) return replace(condition);
  return combined(
    condition.kind,
    condition.parts.map((part) => replaced(part, replace)),
  );
}

export function testsIn(condition: Condition): Test[] {
  if (typeof condition === "boolean") return [];
  return "parts" in condition ? condition.parts.flatMap(testsIn) : [condition];
}

/** The rows that meet a condition. Null for none. */
export function treeOf(table: Table, condition: Condition): FilterTree | null {
  if (typeof condition === "boolean") return condition ? EVERY_ROW : null;
  if (condition.kind === "all") return allOf(...condition.parts.map((one) => treeOf(table, one)));
  if (condition.kind === "any") return treeOfAny(table, condition.parts);
  if (condition.kind === "related") return leadingTo([condition.name], matching(condition.filter));
  if (condition.kind === "unrelated")
    return own(table.relations, condition.name)?.nullable
      ? matching({ [condition.name]: leadsToRow(table, condition.name, false) })
      : null;
  const { name } = condition;
  const filter = {
    [name]:
      condition.kind === "list" ? { [condition.quantifier]: condition.filter } : condition.given,
  };
  return matching(condition.isNegated ? { NOT: filter } : filter);
}

/** Tests of one relation share a join, since on MongoDB a second one would overwrite the first. */
function treeOfAny(table: Table, given: readonly Condition[]): FilterTree | null {
  const parts = given.flatMap(function flat(one): readonly Condition[] {
    return typeof one === "object" && one.kind === "any" ? one.parts.flatMap(flat) : [one];
  });
  const related = new Map<string, Fields[]>();
  const trees = parts.flatMap((part) => {
    if (typeof part === "boolean" || part.kind !== "related") return treeOf(table, part) ?? [];
    const inside = tableAt(table, [part.name]);
    const filter = branchOf(inside, read(inside, part.filter, false) ?? true);
    related.set(part.name, [...(related.get(part.name) ?? []), filter]);
    return [];
  });
  for (const [name, OR] of related) trees.push(leadingTo([name], matching({ OR })));
  if (trees.length < 2) return trees[0] ?? null;
  return matching({ OR: trees.map((tree) => neverEmpty(table, tree)) });
}

/** A condition as a filter that is never empty, since Prisma drops an empty branch of OR. */
export function branchOf(table: Table, condition: Condition): Fields {
  return neverEmpty(table, treeOf(table, condition));
}

function neverEmpty(table: Table, tree: FilterTree | null): Fields {
  const filter = tree && filterOf(table, tree);
  if (filter && read(table, filter, false) !== undefined) return filter;
  const none = nothing([anyColumn(table)]);
  return filter ? { NOT: none } : none;
}

/** The columns of the row itself that a test reads. The rows that refer to it stay its own under any key. */
export function columnsOfTest(table: Table, test: Test): string[] {
  if (test.kind === "column") return [test.name, ...referencedIn(test.given)];
  return Object.values(own(table.relations, test.name)?.foreignKey ?? {});
}

export function columnsOf(table: Table, condition: Condition): string[] {
  return [...new Set(testsIn(condition).flatMap((test) => columnsOfTest(table, test)))];
}

/** The other columns that a condition compares with, as in `{ gt: db.product.fields.cost }`. */
function referencedIn(given: unknown): string[] {
  if (isPlainObject(given)) return Object.values(given).flatMap(referencedIn);
  const { modelName, name } = asFields(given);
  return modelName && typeof name === "string" ? [name] : [];
}

/** Whether a test reads rows of this model through a relation, at any depth. */
export function reaches(table: Table, test: Test, model = table.name): boolean {
  const relation = own(table.relations, test.name);
  if (!relation) return false;
  if (relation.model === model) return true;
  const related = table.related(relation.model);
  const inside = "filter" in test ? (read(related, test.filter, false) ?? true) : true;
  return testsIn(inside).some((one) => reaches(related, one, model));
}
