import { present } from "../../core/errors.ts";
import { WriteError } from "../../finder/write-error.ts";
import { columnsOfTest, reaches, replaced, testsIn } from "../../store/conditions.ts";
import { allOf, type Condition, type Test } from "../../store/filter.ts";
import type { Answer } from "../../store/writes.ts";
import { findAmong } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { answersTo, rewrittenBy } from "./answers.ts";
import { isReadExactly, type Change } from "./changes.ts";
import type { Demand } from "./demands.ts";
import { RowChanged } from "./refusals.ts";
import type { Write } from "./request.ts";
import { keysOfStored } from "./row-keys.ts";
import { takenOutside } from "./taken-outside.ts";

/** Rows whose proposals were answered alike, and what is left to ask of them. */
export interface Verdict {
  readonly changes: Change[];
  /** What the columns and relations that stay must meet. It joins the statement's filter. */
  readonly ofStored: Condition;
  /** The columns whose stored values the verdict depends on. They join that filter too. */
  readonly pinned: readonly string[];
  /** What the written row must meet, with every answer that the write could sway put in. */
  readonly ofWritten: Condition;
  /** False if only the written row can tell, as after `{ increment: 1 }`. */
  readonly isSettled: boolean;
  /** The columns to blame if the written row fails. */
  readonly fields: readonly string[];
}

/** Refuses any proposed row that would fail a demand. */
export async function judge(write: Write, changes: readonly Change[]): Promise<Verdict[]> {
  const tests = write.demands.flatMap(({ condition }) => testsIn(condition));
  const answers: Answer[][] = [];
  for (const test of tests) answers.push(await answersTo(write, test, changes));

  const alike = new Map<string, { changes: Change[]; answers: Map<Test, Answer> }>();
  for (const [at, change] of changes.entries()) {
    const own = answers.map((ofTest) => ofTest[at]);
    const name = `${own.join()} ${change.changed.join()}`;
    if (!alike.has(name))
      alike.set(name, { changes: [], answers: new Map(tests.map((one, n) => [one, own[n]])) });
    alike.get(name)?.changes.push(change);
  }
  const verdicts: Verdict[] = [];
  for (const group of alike.values())
    verdicts.push(await verdictOn(write, group.changes, group.answers));
  for (const { changes: some, ofWritten, fields } of verdicts.filter((one) => !one.isSettled)) {
    const proposed = some.map(({ after }) => after);
    const outside = some[(await takenOutside(write, proposed, ofWritten)).indexOf(true)];
    if (outside) throw outsideRule(write, fields, outside.index);
  }
  return verdicts;
}

async function verdictOn(
  write: Write,
  changes: Change[],
  answers: ReadonlyMap<Test, Answer>,
): Promise<Verdict> {
  const { table } = write;
  const { changed } = present(changes[0]);
  const rewritten = rewrittenBy(write, present(changes[0]));
  const isRewritten = (test: Test) =>
    columnsOfTest(table, test).some((field) => rewritten.includes(field));
  const answered = (isAsked: (test: Test) => boolean) => (test: Test) =>
    isAsked(test) ? (answers.get(test) ?? test) : test;
  const blamed = ({ columns }: Demand) => changed.filter((field) => columns.includes(field));

  const demands = write.demands.filter(({ columns }) =>
    columns.some((one) => rewritten.includes(one)),
  );
  const open = demands.map(({ condition }) => replaced(condition, answered(isRewritten)));
  const ofStored = open.map((one) => replaced(one, (test) => isRewritten(test) || test));
  for (const [at, demand] of demands.entries())
    await requireOf(write, changes, present(ofStored[at]), blamed(demand));

  return {
    changes,
    ofStored: allOf(...ofStored),
    pinned: pinnedFor(write, rewritten, demands),
    ofWritten: replaced(
      allOf(...demands.map(({ condition }) => condition)),
      answered((test) => reaches(table, test)),
    ),
    isSettled: !open.flatMap(testsIn).some(isRewritten),
    fields: [...new Set(demands.flatMap(blamed))],
  };
}

/** A column that was taken to keep its value must still have it, and so must the rest of a foreign key that moves. */
function pinnedFor({ table, values, demands: every }: Write, rewritten: string[], asked: Demand[]) {
  const kept = every.flatMap(({ columns }) => columns.filter((field) => field in values));
  const halves = asked.flatMap(({ columns, isOfForeignKey }) => (isOfForeignKey ? columns : []));
  return [...new Set([...kept, ...halves])].filter(
    (field) => !rewritten.includes(field) && isReadExactly(table, field),
  );
}

async function requireOf(write: Write, changes: Change[], condition: Condition, fields: string[]) {
  if (condition === true) return;
  const { table, guard } = write;
  const keys = keysOfStored(
    table,
    changes.map(({ before }) => before),
  );
  const meeting = await findAmong(write, keys, condition);
  if (!meeting.includes(null)) return;
  // A row that has gone since it was read is not at fault.
  const isGone = condition !== false && (await findAmong(write, keys, guard)).includes(null);
  throw isGone
    ? new RowChanged()
    : outsideRule(write, fields, changes[meeting.indexOf(null)]?.index);
}

export function outsideRule(
  { table }: Visit,
  fields: readonly string[],
  index?: number,
): WriteError {
  return new WriteError(table.name, "invalid", fields, { code: "outside-rule", index });
}
