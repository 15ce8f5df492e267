import { columnsOf, isOfRelation, replaced, takenApart, testsIn } from "../../store/conditions.ts";
import {
  allOf,
  anyOf,
  not,
  type Condition,
  type Filter,
  type RelationTest,
  type Test,
} from "../../store/filter.ts";
import type { Included } from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import type { Visit } from "../visit.ts";
import { complementOf } from "./complement.ts";
import { arePublic, follow, isExempt, visibleAt, type Reach } from "./reach.ts";

// A caller's filter may hold what a user typed. If it could test hidden rows, their text could be
// guessed letter by letter. So it is restated to mean what it would if they did not exist.

/** The same filter, whose conditions on relations see only visible rows, at any depth. */
export async function seeingOnlyVisible(visit: Visit, at: Reach, filter: Filter): Promise<Filter> {
  const condition = takenApart(filter);
  const restated = new Map<Test, Condition>();
  for (const test of testsIn(condition).filter(isOfRelation))
    restated.set(test, await restate(visit, follow(visit, at, test.name), test));
  return restated.size ? replaced(condition, (test) => restated.get(test) ?? test) : filter;
}

/** The columns that a filter tests, and the names of the relations, which are never public. */
function namesTestedBy(table: Table, filter: Filter = true): string[] {
  const condition = takenApart(filter);
  const relations = testsIn(condition).filter(isOfRelation);
  return [...columnsOf(table, condition), ...relations.map(({ name }) => name)];
}

async function restate(visit: Visit, related: Reach, test: RelationTest): Promise<Condition> {
  const { table } = related;
  const asked = test.kind === "unrelated" ? test.inPlaceOf : test.filter;
  if (arePublic(visit, table, namesTestedBy(table, asked))) return test;

  const isFree = isExempt(visit, related);
  const visible =
    related.isVisible || isFree || takenApart(await visibleAt(visit, related, "filtered by"));
  if (test.kind === "unrelated") {
    const hidden = complementOf(table, visible);
    return anyOf(test, hidden !== false && { kind: "related", name: test.name, filter: hidden });
  }

  // Every visible row matches if none of them fails to.
  const isEvery = test.kind === "list" && test.quantifier === "every";
  if (isEvery && takenApart(test.filter) === true) return test;
  const inside = { ...related, isVisible: related.isVisible || !isFree };
  const own = await seeingOnlyVisible(visit, inside, isEvery ? not(test.filter) : test.filter);
  const filter = allOf(visible, takenApart(own));
  return isEvery ? { ...test, quantifier: "none", filter } : { ...test, filter };
}

/** What an include tells of its rows: the fields that it shows, and those that pick or place them. */
export function namesRevealedBy(table: Table, { shows = [], placedBy = [], where }: Included) {
  return [...shows, ...placedBy, ...namesTestedBy(table, where)];
}
