import type { Fields } from "../../../core/fields.ts";
import type { Table } from "../../table/table.ts";
import { all, any, branchOf, columnsOf, conditionOf, read } from "../condition.ts";
import { replaced, testsIn, type Condition, type Test } from "../condition.ts";
import { complementOf } from "./complement.ts";
import { arePublic, follow, isExempt, visibleAt, type Reach } from "./reach.ts";

// A caller's filter may hold what a user typed. If it could test hidden rows, their text could be
// guessed letter by letter. So it is restated to mean what it would if they did not exist.

/** The same filter, whose conditions on relations see only visible rows, at any depth. */
export async function seeingOnlyVisible(at: Reach, filter: Fields): Promise<Fields> {
  const condition = read(at.table, filter, false) ?? true;
  const tests = testsIn(condition).filter(({ kind }) => kind !== "column");
  if (!tests.length) return filter;
  const restated = new Map<Test, Condition>();
  for (const test of tests) restated.set(test, await restate(follow(at, test.name), test));
  return branchOf(
    at.table,
    replaced(condition, (test) => restated.get(test) ?? test),
  );
}

/** The columns that a filter tests, and the names of the relations, which are never public. */
export function namesTestedBy(table: Table, filter: unknown): string[] {
  const condition = read(table, filter, false) ?? true;
  return [...columnsOf(table, condition), ...testsIn(condition).map(({ name }) => name)];
}

async function restate(related: Reach, test: Test): Promise<Condition> {
  if (test.kind === "column") return test;
  const { table } = related;
  const { name } = test;
  const asked = test.kind === "unrelated" ? test.inPlaceOf : test.filter;
  if (arePublic(related, namesTestedBy(table, asked))) return test;

  const isOpen = related.isVisible || isExempt(related);
  const visible = isOpen || conditionOf(table, await visibleAt(related, "filtered by"));
  if (test.kind === "unrelated") {
    const hidden = complementOf(table, visible);
    return any(
      test,
      hidden !== false && { kind: "related", name, filter: branchOf(table, hidden) },
    );
  }

  // Every visible row matches if none of them fails to.
  const isEvery = test.kind === "list" && test.quantifier === "every";
  const stated = read(table, test.filter, false) !== undefined;
  if (isEvery && !stated) return test;
  const inside = { ...related, isVisible: related.isVisible || !isExempt(related) };
  const own = await seeingOnlyVisible(inside, isEvery ? { NOT: test.filter } : test.filter);
  const filter = branchOf(table, all(visible, read(table, own, false) ?? true));
  return isEvery ? { ...test, quantifier: "none", filter } : { ...test, filter };
}
