import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { race, range } from "./support/measure.ts";
import { paramsOfRun, ROWS, scattered } from "./support/tables.ts";

const MY_ORGS = { members: { some: { user_id: 3 } } };

/** How each database explains a statement, and how it says that a whole table or index is read. */
const PLANS = {
  sqlite: ["EXPLAIN QUERY PLAN", /"SCAN /],
  postgresql: ["EXPLAIN", /Seq Scan/],
  mysql: ["EXPLAIN", /"(ALL|index)"/],
};

function runsOf(db, ids) {
  const runRoute = route("/orgs/[org]", ids.org.by.slug, { readable: true })
    .nest("/projects/[project]", ids.project.by.org_id_slug)
    .nest("/env/[env]", ids.env.by.project_id_slug)
    .nest("/runs/[id]", ids.run.by.env_id_code);
  const find = finders(db, { org: () => MY_ORGS, project: "org", env: "project", run: "env" });
  return { runRoute, runs: resource(runRoute, find.run()) };
}

export async function* nested(context) {
  const { plain, db, ids } = context;
  const { runRoute, runs } = runsOf(db, ids);
  const asked = scattered(1500, ROWS, 0).map(paramsOfRun);
  const byHand = ({ org, project, env, id }, include) =>
    plain.run.findFirst({
      where: {
        code: id,
        env: { slug: env, project: { slug: project, org: { slug: org, ...MY_ORGS } } },
      },
      include,
    });
  const { ours, bare, included } = await race(
    {
      ours: (round) => runs.load(asked[round]),
      bare: (round) => byHand(asked[round]),
      included: (round) => byHand(asked[round], runRoute.include),
    },
    { rounds: 1000, warmUp: 500, answer: (run) => run.id },
  );
  const work = "Loading a row three parents deep";
  yield { work, beside: "the same by hand", ours, theirs: included, isHeadline: true };
  yield { work, beside: "one `findFirst` that reads no parent", ours, theirs: bare };
  yield* deepWrites(context);
  yield* statements(context);
}

async function* deepWrites({ connect, plain, db, byKey, ids, provider }) {
  const { runRoute, runs } = runsOf(db, ids);
  const asked = scattered(800, ROWS, 1);
  const data = { at: new Date("2023-06-01") };
  const { ours, theirs } = await race(
    {
      ours: (round) => runs.update({ id: asked[round] }, data),
      async theirs(round) {
        const where = { id: asked[round], env: { project: { org: MY_ORGS } } };
        const { id } = await plain.run.findFirst({ where });
        return plain.run.update({ where: { id }, data, include: runRoute.include });
      },
    },
    { rounds: 500, warmUp: 300 },
  );
  const beside = "`findFirst` under the rule, then `update`";
  yield { work: "Updating it under the rule", beside, ours, theirs, atMost: 1.5, isHeadline: true };

  const client = connect({ log: [{ emit: "event", level: "query" }] });
  let sent = 0;
  client.$on("query", () => sent++);
  async function statementsFor(count) {
    sent = 0;
    const { runs } = runsOf(client.$extends(byKey()), ids);
    await runs.updateMany(
      range(count, (id) => ({ id })),
      data,
    );
    return sent;
  }
  const [few, many] = [
    await statementsFor(10),
    await statementsFor(provider === "sqlite" ? 800 : 1000),
  ];
  await client.$disconnect();
  yield {
    work: "Statements for `updateMany` of 1,000 rows, or the 800 that fit on SQLite",
    beside: "those for 10 rows",
    ours: many,
    theirs: few,
    unit: "statements",
    atMost: 1,
  };
}

async function* statements({ connect, plain, byKey, ids, provider }) {
  const client = connect({ log: [{ emit: "event", level: "query" }] });
  const sent = [];
  client.$on("query", (statement) => sent.push(statement));
  const { runs } = runsOf(client.$extends(byKey()), ids);
  await runs.load(paramsOfRun(123_456));
  await client.$disconnect();

  const [explain, scan] = PLANS[provider];
  for (const { query, params } of sent) {
    const rows = await plain.$queryRawUnsafe(`${explain} ${query}`, ...JSON.parse(params));
    const plan = JSON.stringify(rows, (_, value) =>
      typeof value === "bigint" ? Number(value) : value,
    );
    if (scan.test(plan)) throw new Error(`This statement reads a whole table:\n${query}\n${plan}`);
  }
  yield {
    work: "Statements that find and authorise it, all through indexes",
    beside: "one",
    ours: sent.filter(({ query }) => /\bmember\b/.test(query) || / FROM \S*run\b/.test(query))
      .length,
    theirs: 1,
    unit: "statements",
    atMost: 1,
  };
}
