import { columnOf } from "../../model/schema.ts";
import { tableOfRelation, takenApart } from "../../store/conditions.ts";
import { allOf, anyOf, havingValues, not, type Condition, type Test } from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";

/** The rows that a condition does not find. That is more than its NOT, which also leaves out those where it is unknown. */
export function complementOf(table: Table, condition: Condition): Condition {
  if (typeof condition === "boolean") return !condition;
  if ("parts" in condition) {
    const parts = condition.parts.map((part) => complementOf(table, part));
    return condition.kind === "all" ? anyOf(...parts) : allOf(...parts);
  }
  if (condition.kind !== "related") {
    const nulls = unknownIfNull(table, condition).map((column) => havingValues({ [column]: null }));
    return anyOf(not(condition), ...nulls);
  }
  const { name } = condition;
  const inside = complementOf(tableOfRelation(table, condition), takenApart(condition.filter));
  return anyOf(
    { kind: "unrelated", name },
    inside !== false && { kind: "related", name, filter: inside },
  );
}

/** The columns in which a null makes a test neither true nor false. */
function unknownIfNull(table: Table, test: Test): readonly string[] {
  if (test.kind === "column") return test.unknownIfNull;
  const isCompared = test.kind === "equal" && test.value !== null;
  return isCompared && columnOf(table, test.column).nullable ? [test.column] : [];
}
