import { columnsOfTest, isOfRelation, reaches } from "../../store/conditions.ts";
import type { Test } from "../../store/filter.ts";
import type { Answer } from "../../store/writes.ts";
import { parentsOf } from "../rows/parents.ts";
import { findAmong } from "../rows/queries.ts";
import { isReadExactly, type Change } from "./changes.ts";
import type { Write } from "./request.ts";
import { keysOfStored } from "./row-keys.ts";

// A proposed row is judged one test at a time, from its own values and from the database as it is
// before the write. A test that gets no answer is left to the stored row, or to the written one.

/** The written columns that may hold something else afterwards. */
export function rewrittenBy({ table, values }: Write, { changed }: Change): string[] {
  return Object.keys(values).filter(
    (field) => changed.includes(field) || !isReadExactly(table, field),
  );
}

/** One test's answer for each proposed row, from at most one lookup. */
export async function answersTo(
  write: Write,
  test: Test,
  changes: readonly Change[],
): Promise<Answer[]> {
  const { store, table } = write;
  const columns = columnsOfTest(table, test);
  const isRewritten = changes.map((change) =>
    rewrittenBy(write, change).some((field) => columns.includes(field)),
  );
  if (!isOfRelation(test)) {
    const asked = changes.filter((_, at) => isRewritten[at]).map(({ after }) => after);
    const answers = (await store.judge(table, test, asked)).values();
    return isRewritten.map((isAsked) => (isAsked ? answers.next().value : undefined));
  }

  // After the write, such a test could find the written row, which would be its own permission.
  const comesBack = reaches(table, test);
  if (!comesBack && !isRewritten.includes(true)) return changes.map(() => undefined);
  if (!columns.length) {
    const stored = changes.map(({ before }) => before);
    return (await findAmong(write, keysOfStored(table, stored), test)).map(Boolean);
  }
  const proposed = changes.map(({ after }) => after);
  if (test.kind !== "related")
    return proposed.map((row) => columns.some((one) => row[one] === null));
  return (await parentsOf(store, table, test.name, proposed, { among: test.filter })).map(Boolean);
}
