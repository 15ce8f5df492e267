import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { race, range } from "./support/measure.ts";
import { ROWS, scattered } from "./support/tables.ts";

const MY_ORGS = { members: { some: { user_id: 3 } } };
const RULES = { org: () => MY_ORGS, issue: "org", project: "org", env: "project", run: "env" };

export async function* ruledWrites({ plain, db, ids }) {
  const find = finders(db, RULES);
  const orgRoute = route("/orgs/[org]", ids.org.by.slug, { readable: true });
  const flat = resource(route("/issues/[id]", ids.issue), find.issue());
  const nested = resource(orgRoute.nest("/issues/[id]", ids.issue), find.issue());
  const asked = scattered(2000, ROWS, 2);
  // Each contender has rows of its own, and writes what they hold, so that the other benchmarks find them as they were.
  const rowAt = (round, turn) => ({ id: asked[round] - (asked[round] % 4) + turn });
  const dataOf = ({ id }) => ({ title: `Issue ${id}` });
  const { ours, underParent, theirs } = await race(
    {
      ours: (round) => flat.update(rowAt(round, 0), dataOf(rowAt(round, 0))),
      underParent: (round) => nested.update(rowAt(round, 1), dataOf(rowAt(round, 1))),
      theirs: (round) =>
        plain.issue.update({
          where: { ...rowAt(round, 2), org: MY_ORGS },
          data: dataOf(rowAt(round, 2)),
        }),
    },
    { rounds: 1200, warmUp: 800, answer: ({ id, title }) => [id >> 2, title === `Issue ${id}`] },
  );
  const beside = "one `update` with the rule in its `where`";
  const work = "An `update` under the rule";
  yield { work, beside, ours, theirs, atMost: 1.5, isHeadline: true };
  yield {
    work: `${work}, on a nested route`,
    beside,
    ours: underParent,
    theirs,
    atMost: 2,
    isHeadline: true,
  };

  // An environment has 20 runs.
  const runs = resource(ids.run, find.run());
  const updating = (count) => async () => {
    const rows = range(count, (env) => ({ id: env * 20 }));
    return (await runs.updateMany(rows, { at: new Date("2023-06-01") })).count / count;
  };
  const { many, few } = await race({ many: updating(10_000), few: updating(1000) }, { rounds: 7 });
  yield {
    work: "`updateMany` of 10,000 rows under as many parents",
    beside: "1,000 rows",
    ours: many,
    theirs: few,
    atMost: 15,
    isHeadline: true,
  };
}
