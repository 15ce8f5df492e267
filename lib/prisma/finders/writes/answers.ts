import type { Table } from "../../table/table.ts";
import { meets } from "../../writes/would-match.ts";
import { isReadExactly, type Change } from "../changes.ts";
import { columnsOfTest, reaches, type Test } from "../condition.ts";
import { matching } from "../filter-tree.ts";
import { parentsOf } from "../parents.ts";
import { findAmong, type Write } from "./request.ts";
import { keysOfStored } from "./row-keys.ts";

// Prisma can't query a row that does not exist yet. So each test of a proposed row is answered by
// itself, from the proposed values and from the database as it is before the write.

/** Undefined where the stored row, or the written one, must tell. */
export type Answer = boolean | undefined;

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
  const { access, table } = write;
  const columns = columnsOfTest(table, test);
  const isRewritten = changes.map((change) =>
    rewrittenBy(write, change).some((field) => columns.includes(field)),
  );
  if (test.kind === "column")
    return changes.map(({ after }, at) =>
      isRewritten[at] ? answerOfValue(table, test, after[test.name]) : undefined,
    );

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
  const among = matching(test.filter);
  return (await parentsOf(access, table, test.name, proposed, { among })).map(Boolean);
}

export function answerOfValue(
  table: Table,
  test: Extract<Test, { kind: "column" }>,
  value: unknown,
) {
  const verdict = meets(table, test.name, test.given, value);
  return verdict === undefined ? undefined : verdict === !test.isNegated;
}
