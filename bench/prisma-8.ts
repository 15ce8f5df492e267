import { and } from "@prisma/orm-postgres/orm-client";
import { param } from "@prisma/orm-postgres/runtime";
import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { day, finders, grouping } from "to-param/prisma-8";
import { connect8, generateFor8 } from "../test/support/prisma-8.ts";
import { changingGrid, newIssues } from "./grids.ts";
import { fastest, race } from "./support/measure.ts";
import { keyOf, MODELS, paramsOfRun, ROWS, scattered } from "./support/tables.ts";

const [INT, TEXT, TIME] = ["pg/int4@1", "pg/text@1", "pg/timestamp-date@1"];
const everyRow = () => ({});
const isMine = (org) => org.members.some({ user_id: 3 });
const RULES = { org: () => isMine, project: "org", env: "project", run: "env", issue: "org" };

/** On the same tables as the other sections, beside SQL that goes through the same client. */
export async function* prisma8(context) {
  if (context.provider !== "postgresql") return;
  const folder = `${import.meta.dirname}/generated/prisma-8`;
  await generateFor8(folder, `datasource db {\n  provider = "postgresql"\n}\n${MODELS}`);
  const { db, statements, close } = connect8(folder, context);
  const ids = await import(`${folder}/identities/index.ts`);
  async function statementsOf(work) {
    statements.length = 0;
    await work();
    return statements.length;
  }
  for (const section of [deepRow, manyKeys, deepPage, topGroups, changedCells])
    for await (const row of section({ ...context, db, ids, statementsOf }))
      yield { ...row, work: `On Prisma 8, ${row.work}`, isHeadline: true };
  await close();
}

async function* deepRow({ db, ids, statementsOf }) {
  const runRoute = route("/orgs/[org]", ids.org.by.slug, { readable: true })
    .nest("/projects/[project]", ids.project.by.org_id_slug)
    .nest("/env/[env]", ids.env.by.project_id_slug)
    .nest("/runs/[id]", ids.run.by.env_id_code);
  const runs = resource(runRoute, finders(db, RULES).run());
  const asked = scattered(1500, ROWS, 0).map(paramsOfRun);

  function byHand(params) {
    const inOrg = (org) => and(org.slug.eq(params.org), isMine(org));
    const inProject = (project) => and(project.slug.eq(params.project), project.org.some(inOrg));
    const inEnv = (env) => and(env.slug.eq(params.env), env.project.some(inProject));
    const ofProject = (project) =>
      project.select("org_id", "slug").include("org", (org) => org.select("slug"));
    return db.orm.public.run
      .include("env", (env) => env.select("project_id", "slug").include("project", ofProject))
      .first((run) => and(run.code.eq(params.id), run.env.some(inEnv)));
  }
  const times = await race(
    { ours: (round) => runs.load(asked[round]), theirs: (round) => byHand(asked[round]) },
    { rounds: 1000, warmUp: 500, answer: (run) => runRoute.path(run) },
  );
  yield { work: "a row three parents deep", beside: "the same by hand", ...times, atMost: 1.2 };
  const ours = await statementsOf(() => runs.load(asked[0]));
  yield {
    work: "statements for that row",
    beside: "one",
    ours,
    theirs: 1,
    unit: "statements",
    atMost: 1,
  };
}

async function* manyKeys({ db, ids }) {
  const rows = resource(ids.sparse, finders(db, { sparse: everyRow }).sparse());
  const rounds = 101;
  const keys = Array.from({ length: rounds + 20 }, (_, round) =>
    scattered(1000, ROWS, round).map((n) => keyOf("sparse", n)),
  );
  const params = keys.map((some) => some.map((key) => ids.sparse.toParam(key)));
  const raw = (query) => (round) => {
    const [a, b] = [
      ["a", INT],
      ["b", TEXT],
    ].map(([field, codecId]) =>
      param(
        keys[round].map((key) => key[field]),
        { codecId, many: { elementNullable: false } },
      ),
    );
    return db.query(query(a, b).returnsRow({ a: INT, b: TEXT, title: TEXT, stock: INT }).build());
  };
  const { ours, ...peers } = await race(
    {
      ours: (round) => rows.findMany(params[round]),
      "IN unnest": raw(
        (a, b) =>
          db.raw
            .sql`SELECT * FROM sparse WHERE (a, b) IN (SELECT * FROM unnest(${a}::int[], ${b}::text[]))`,
      ),
      "JOIN unnest": raw(
        (a, b) =>
          db.raw
            .sql`SELECT * FROM sparse JOIN unnest(${a}::int[], ${b}::text[]) k(a, b) USING (a, b)`,
      ),
    },
    {
      rounds,
      warmUp: 20,
      answer: (found) => found.map(({ stock }) => stock).sort((x, y) => x - y),
    },
  );
  const [name, theirs] = fastest(peers);
  yield {
    work: "1,000 scattered keys",
    beside: `the best raw SQL: ${name}`,
    ours,
    theirs,
    atMost: 1.5,
  };
}

async function* deepPage({ db, ids }) {
  const sorts = { at: (run) => run.at.asc() };
  const runs = resource(ids.run, finders(db, { run: everyRow }).run({ sorts }));
  const [start] = await db.orm.public.run
    .orderBy([sorts.at, (run) => run.id.asc()])
    .offset(180_000)
    .limit(1)
    .all();
  const { links, rows } = await runs.list({ searchParams: { around: ids.run.domId(start) } });
  const [searchParams, last] = [new URLSearchParams(links.next), rows.at(-1)];
  const columns = { id: INT, env_id: INT, code: TEXT, at: TIME };
  const times = await race(
    {
      ours: async () => (await runs.list({ searchParams })).rows,
      async theirs() {
        const at = param(last.at, { codecId: TIME });
        const page = db.raw
          .sql`SELECT * FROM run WHERE (at, id) > (${at}, ${last.id}) ORDER BY at, id LIMIT 51`;
        return (await db.query(page.returnsRow(columns).build())).slice(0, 50);
      },
    },
    { rounds: 1000, warmUp: 500 },
  );
  yield { work: "a sorted page at row 180,000", beside: "the best raw SQL", ...times, atMost: 1.5 };
}

async function* topGroups({ db, ids }) {
  const CountryDay = identity("CountryDay", { country: part.string(), date: part.date() });
  const days = grouping(ids.click, CountryDay, { country: "country", date: day("at") });
  const everyOther = (click, { fns }) => fns.raw`${click.id} % 2 = 0`.returns("pg/bool@1");
  const top = db.raw
    .sql`SELECT country, at::date AS date, count(*)::int AS count FROM click WHERE id % 2 = 0
    GROUP BY 1, 2 ORDER BY 3 DESC, 2 DESC, 1 DESC LIMIT 21`.returnsRow({
    country: TEXT,
    date: "pg/date-string@1",
    count: INT,
  });
  const times = await race(
    {
      ours: async () =>
        (await days.page(db, { where: everyOther, orderBy: { count: "desc" }, take: 20 })).rows,
      theirs: async () => (await db.query(top.build())).slice(0, 20),
    },
    {
      rounds: 41,
      answer: (groups) => groups.map(({ country, date, count }) => [country, date, count]),
    },
  );
  const work = "the top 20 groups over 90 daily buckets of 100,000 rows";
  yield { work, beside: "the best raw SQL", ...times, atMost: 1.5 };
}

async function* changedCells({ db, plain, ids, statementsOf }) {
  const issues = resource(ids.issue, finders(db, RULES).issue());
  const { make, remove } = newIssues(plain);
  const grid = await changingGrid(plain, make());
  const ours = await statementsOf(() => issues.upsertMany(grid()));
  yield {
    work: "statements for 300 changed cells",
    beside: "six",
    ours,
    theirs: 6,
    unit: "statements",
    atMost: 1,
  };

  async function oneByOne(tx) {
    for (const { id, title } of grid())
      await tx.orm.public.issue.where({ id }).updateAndCount({ title });
    return { count: 300 };
  }
  const times = await race({
    ours: () => issues.upsertMany(grid()),
    theirs: () => db.transaction(oneByOne),
  });
  yield { work: "`upsertMany` of 300 changed cells", beside: "a loop of plain updates", ...times };
  await remove();
}
