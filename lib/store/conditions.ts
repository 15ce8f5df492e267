import { present } from "../core/errors.ts";
import { own } from "../core/fields.ts";
import { combined, type Condition, type Filter, type RelationTest, type Test } from "./filter.ts";
import type { Table } from "./table/table.ts";

// What a filter tests, and which rows and columns that reads.

export function takenApart(filter: Filter): Condition {
  if (typeof filter === "boolean") return filter;
  if ("parts" in filter) return combined(filter.kind, filter.parts.map(takenApart));
  return filter.kind === "app" ? filter.takeApart(false) : filter;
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

export function isOfRelation(test: Test): test is RelationTest {
  return test.kind !== "equal" && test.kind !== "column";
}

/** The columns of the row itself that a test reads. The rows that refer to it stay its own under any key. */
export function columnsOfTest(table: Table, test: Test): readonly string[] {
  if (test.kind === "equal") return [test.column];
  if (test.kind === "column") return test.reads;
  return Object.values(own(table.relations, test.name)?.foreignKey ?? {});
}

export function columnsOf(table: Table, condition: Condition): string[] {
  return [...new Set(testsIn(condition).flatMap((test) => columnsOfTest(table, test)))];
}

/** Whether a test reads rows of this model through a relation, at any depth. */
export function reaches(table: Table, test: Test, model = table.name): boolean {
  const relation = isOfRelation(test) && own(table.relations, test.name);
  if (!relation) return false;
  if (relation.model === model) return true;
  const related = table.related(relation.model);
  const inside = "filter" in test ? testsIn(takenApart(test.filter)) : [];
  return inside.some((one) => reaches(related, one, model));
}

/** Whether a condition could answer otherwise once some of its table's rows are written. */
export function readsOwnTable(table: Table, condition: Condition): boolean {
  return testsIn(condition).some((test) => reaches(table, test));
}

export function tableOfRelation(table: Table, { name }: Pick<RelationTest, "name">): Table {
  return table.related(present(own(table.relations, name)).model);
}
