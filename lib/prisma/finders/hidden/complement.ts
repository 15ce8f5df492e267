import { own } from "../../../core/fields.ts";
import type { Table } from "../../table/table.ts";
import { meets } from "../../writes/would-match.ts";
import {
  all,
  any,
  branchOf,
  columnsOfTest,
  read,
  type Condition,
  type Test,
} from "../condition.ts";

/** The rows that a condition does not find. That is more than its NOT, which also leaves out those where it is unknown. */
export function complementOf(table: Table, condition: Condition): Condition {
  if (typeof condition === "boolean") return !condition;
  const { kind } = condition;
  if (kind === "all") return any(...condition.parts.map((one) => complementOf(table, one)));
  if (kind === "any") return all(...condition.parts.map((one) => complementOf(table, one)));
  if (kind === "list") return { ...condition, isNegated: !condition.isNegated };
  if (kind === "column")
    return any({ ...condition, isNegated: !condition.isNegated }, unknownWhere(table, condition));
  const { name } = condition;
  if (kind === "unrelated") return { kind: "related", name, filter: {} };
  const related = table.related(own(table.relations, name)?.model ?? name);
  const inside = complementOf(related, read(related, condition.filter, false) ?? true);
  return any(
    { kind: "unrelated", name },
    inside !== false && { kind: "related", name, filter: branchOf(related, inside) },
  );
}

/** The rows where a column's test is neither true nor false, because it reads a null. */
function unknownWhere(table: Table, test: Extract<Test, { kind: "column" }>): Condition {
  const knowsNull = typeof meets(table, test.name, test.given, null) === "boolean";
  const nullable = columnsOfTest(table, test).filter((field) => {
    const column = own(table.columns, field);
    // MongoDB has no unknown, and Prisma no plain test for a null Json.
    const mayBeUnknown = column?.nullable && !column.mayBeUnset && column.kind !== "json";
    return mayBeUnknown && !(knowsNull && field === test.name);
  });
  return any(
    ...nullable.map((name): Test => ({ kind: "column", name, given: null, isNegated: false })),
  );
}
