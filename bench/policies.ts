import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { changingGrid, newIssues, updatingEach } from "./grids.ts";
import { race } from "./support/measure.ts";
import { paramsOfRun, ROWS, scattered } from "./support/tables.ts";

const RULES = {
  org: () => ({ members: { some: { user_id: 3 } } }),
  issue: "org",
  project: "org",
  env: "project",
  run: "env",
};

/** The same work under ZenStack's policies. */
export async function* policies({ provider, url, plain, db, ids }) {
  if (provider !== "postgresql") return;
  const { clientFor } = await import("./zenstack/client.ts");
  const peer = clientFor(url, { id: 3 });
  const find = finders(db, RULES);
  const orgRoute = route("/orgs/[org]", ids.org.by.slug, { readable: true });
  const runRoute = orgRoute
    .nest("/projects/[project]", ids.project.by.org_id_slug)
    .nest("/env/[env]", ids.env.by.project_id_slug)
    .nest("/runs/[id]", ids.run.by.env_id_code);
  const runs = resource(runRoute, find.run());
  const sorts = { newest: { at: "desc" } };
  const listed = resource(orgRoute.nest("/issues/[id]", ids.issue), find.issue({ sorts }));
  const issues = resource(ids.issue, find.issue());

  const asked = scattered(500, ROWS, 3);
  const { make, remove } = newIssues(plain);
  const [own, other] = [await changingGrid(plain, make()), await changingGrid(plain, make())];
  const retitle = (round) => [{ id: asked[round] }, { title: `Issue ${String(asked[round])}` }];
  const often = { rounds: 300, warmUp: 200, answer: ({ id }) => id };
  const seldom = { rounds: 7, warmUp: 2 };

  function peersRun({ org, project, env, id }) {
    const where = { code: id, env: { slug: env, project: { slug: project, org: { slug: org } } } };
    return peer.run.findFirst({ where, include: runRoute.include });
  }
  async function peersPage(slug) {
    const { id } = await peer.org.findUnique({ where: { slug } });
    const orderBy = [{ at: "desc" }, { id: "desc" }];
    return (await peer.issue.findMany({ where: { org_id: id }, orderBy, take: 51 })).slice(0, 50);
  }

  for (const [work, ours, theirs, options] of [
    [
      "Loading a row three parents deep",
      (round) => runs.load(paramsOfRun(asked[round])),
      (round) => peersRun(paramsOfRun(asked[round])),
      often,
    ],
    [
      "A page of 50",
      async () => (await listed.list({ params: { org: "org-1" }, searchParams: {} })).rows,
      () => peersPage("org-1"),
      { ...often, answer: (rows) => rows.map(({ id }) => id) },
    ],
    [
      "An `update` under the rule",
      (round) => issues.update(...retitle(round)),
      (round) => peer.issue.update({ where: retitle(round)[0], data: retitle(round)[1] }),
      often,
    ],
    [
      "`createMany` of 300 rows under the rule",
      () => issues.createMany(make()),
      () => peer.issue.createMany({ data: make() }),
      seldom,
    ],
    [
      "`upsertMany` of 300 changed cells",
      () => issues.upsertMany(own()),
      () => peer.$transaction((tx) => updatingEach(tx.issue, other())),
      seldom,
    ],
  ]) {
    const times = await race({ ours, theirs }, options);
    yield { work, beside: "ZenStack 3.9.4", ...times, atMost: 1, isHeadline: true };
  }
  await peer.$disconnect();
  await remove();
}
