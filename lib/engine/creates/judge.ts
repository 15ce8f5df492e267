import { own } from "../../core/fields.ts";
import { WriteError } from "../../finder/write-error.ts";
import { columnsOfTest, isOfRelation, reaches, replaced, testsIn } from "../../store/conditions.ts";
import { allOf, type Condition, type Test } from "../../store/filter.ts";
import type { Answer } from "../../store/writes.ts";
import { parentsOf } from "../rows/parents.ts";
import { outsideRule } from "../writes/judge.ts";
import type { NewRow } from "./new-rows.ts";
import type { Creation } from "./request.ts";

/** A new row that nothing has refused so far. */
export interface Judged extends NewRow {
  /** What only the written row can tell. Rows that were answered alike share it. */
  readonly open: Condition;
}

/** Answers each test from the proposed values, and from the database as it is before the write. */
export async function judgeNew(creation: Creation, rows: readonly NewRow[]): Promise<Judged[]> {
  const { ofParents, allowed } = creation;
  const tests = testsIn(allOf(ofParents, allowed));
  const answers: Answer[][] = [];
  for (const test of tests) answers.push(await answersOfNew(creation, test, rows));

  const alike = new Map<string, Condition>();
  return rows.map((row, at) => {
    const given = answers.map((ofTest) => ofTest[at]);
    const answered = (test: Test) => given[tests.indexOf(test)] ?? test;
    const open = alike.get(given.join()) ?? whatIsOpen(creation, row, answered);
    alike.set(given.join(), open);
    return { ...row, open };
  });
}

function whatIsOpen(creation: Creation, row: NewRow, answered: (test: Test) => Condition) {
  const { table, ofParents, allowed } = creation;
  const fieldsOf = (tests: Test[]) => [
    ...new Set(tests.flatMap((one) => columnsOfTest(table, one))),
  ];
  const failing = (condition: Condition): Test[] => {
    if (typeof condition === "boolean" || replaced(condition, answered) !== false) return [];
    return "parts" in condition ? condition.parts.flatMap(failing) : [condition];
  };
  if (allowed === false) throw outsideRule(creation, [], row.index);
  // Parents first, or the fields that are blamed could tell something of a hidden one.
  const refusing = [ofParents, allowed].find((one) => replaced(one, answered) === false);
  if (refusing !== undefined) throw outsideRule(creation, fieldsOf(failing(refusing)), row.index);

  const open = replaced(allOf(ofParents, allowed), answered);
  // After the write, such a test could find the new row, which would be its own permission.
  const unknown = fieldsOf(testsIn(open).filter((test) => reaches(table, test)));
  if (!unknown.length) return open;
  const missing = unknown.filter((field) => !Object.hasOwn(row.proposed, field));
  throw new WriteError(table.name, "invalid", missing, { code: "missing", index: row.index });
}

/** One test's answer for each row, from at most one lookup. */
async function answersOfNew(
  { store, table }: Creation,
  test: Test,
  rows: readonly NewRow[],
): Promise<Answer[]> {
  const proposed = rows.map((row) => row.proposed);
  if (!isOfRelation(test)) return store.judge(table, test, proposed);

  const columns = columnsOfTest(table, test);
  if (!columns.length) {
    // Without foreign keys, rows may be left over that refer to the new one's key.
    const isKnown = table.database.enforcesForeignKeys || reaches(table, test);
    return rows.map(() => (isKnown ? holdsWithoutChildren(test) : undefined));
  }

  const hasParent = proposed.map((row) => {
    const values = columns.map((field) => own(row, field));
    return values.includes(null) ? false : values.includes(undefined) ? undefined : true;
  });
  if (test.kind !== "related") return hasParent.map((has) => (has === undefined ? has : !has));
  const asked = proposed.filter((_, at) => hasParent[at]);
  const parents = (
    await parentsOf(store, table, test.name, asked, { among: test.filter })
  ).values();
  return hasParent.map((has) => has && parents.next().value !== null);
}

function holdsWithoutChildren(test: Test): boolean {
  if (test.kind !== "list") return test.kind === "unrelated";
  return (test.quantifier !== "some") !== test.isNegated;
}
