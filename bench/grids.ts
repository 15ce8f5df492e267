import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { race, range } from "./support/measure.ts";
import { ROWS } from "./support/tables.ts";

const RULES = { org: () => ({ members: { some: { user_id: 3 } } }), issue: "org" };
const CELLS = 300;

/** Makes batches of new issues in 30 orgs. `remove` takes them all out again. */
export function newIssues(plain) {
  let next = ROWS;
  const at = new Date("2023-06-01");
  return {
    make: (count = CELLS) =>
      range(count, (n) => ({ id: next++, org_id: n % 30, title: "New", at })),
    remove: () => plain.issue.deleteMany({ where: { id: { gte: ROWS } } }),
  };
}

/** A stored grid, each of whose cells has a new title of its own every time that it is asked for. */
export async function changingGrid(plain, data) {
  await plain.issue.createMany({ data });
  let saves = 0;
  return () => (saves++, data.map((row) => ({ ...row, title: `${saves} ${row.id}` })));
}

export async function updatingEach(model, rows) {
  for (const { id, title } of rows) await model.update({ where: { id }, data: { title } });
  return { count: rows.length };
}

export async function* grids({ plain, db, ids, connect, byKey }) {
  const issuesOn = (client) => resource(ids.issue, finders(client, RULES).issue());
  const issues = issuesOn(db);
  const { make, remove } = newIssues(plain);
  const gridOf = (count) => changingGrid(plain, make(count));

  yield {
    work: "`createMany` of 300 rows under the rule",
    beside: "Prisma's own, with no rule",
    ...(await race(
      {
        ours: () => issues.createMany(make()),
        theirs: () => plain.issue.createMany({ data: make() }),
      },
      { rounds: 101, warmUp: 30 },
    )),
    atMost: 2,
    isHeadline: true,
  };

  const [own, other] = [await gridOf(), await gridOf()];
  yield {
    work: "`upsertMany` of 300 changed cells",
    beside: "a loop of plain updates",
    ...(await race({
      ours: () => issues.upsertMany(own()),
      theirs: () => updatingEach(plain.issue, other()),
    })),
    atMost: 1.3,
    isHeadline: true,
  };

  const large = await gridOf(10 * CELLS);
  const scaling = { rounds: 5, warmUp: 1, answer: ({ count }) => count % CELLS };
  for (const { member, many, few } of [
    { member: "createMany", many: () => make(10 * CELLS), few: make },
    { member: "upsertMany", many: large, few: own },
  ]) {
    const contenders = { ours: () => issues[member](many()), theirs: () => issues[member](few()) };
    const work = `\`${member}\` of 3,000 rows`;
    yield { work, beside: "300 rows", ...(await race(contenders, scaling)), atMost: 12 };
  }

  const client = connect({ log: [{ emit: "event", level: "query" }] });
  const logged = issuesOn(client.$extends(byKey()));
  let sent = 0;
  client.$on("query", () => sent++);
  for (const { work, save, most } of [
    { work: "Statements for 300 creates", save: () => logged.createMany(make()), most: 10 },
    { work: "Statements for 300 changed cells", save: () => logged.upsertMany(own()), most: 310 },
  ]) {
    sent = 0;
    await save();
    yield { work, beside: `${most}`, ours: sent, theirs: most, unit: "statements", atMost: 1 };
  }
  await client.$disconnect();
  await remove();
}
