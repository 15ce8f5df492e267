import { route } from "to-param";

/** Four levels of routes over the test schema, as an app would declare them. */
export function tenantRoutes({ Org, Project, Env, Run, Prompt }) {
  const org = route("/orgs/[org]", Org.by.slug, { readable: true });
  const project = org.nest("/projects/[project]", Project.by.orgId_slug);
  const env = project.nest("/env/[env]", Env.by.projectId_slug);
  return {
    org,
    project,
    env,
    run: env.nest("/runs/[id]", Run.by.code),
    numbered: env.nest("/numbers/[id]", Run.by.envId_number),
    runOfProject: project.nest("/runs/[id]", Run.by.code, { through: "env.project" }),
    prompt: project.nest("/prompts/[...name]", Prompt.by.projectId_name_version, {
      searchParams: { version: "desc" },
    }),
  };
}

/** Two tenants that share every slug. User 1 belongs to acme, and user 2 to both. */
export async function seedTenants(db) {
  await db.org.createMany({
    data: [
      { id: 1, slug: "acme", secret: "s" },
      { id: 2, slug: "other", secret: "s" },
    ],
  });
  await db.member.createMany({
    data: [
      [1, 1],
      [1, 2],
      [2, 2],
    ].map(([orgId, userId]) => ({ orgId, userId })),
  });
  await db.project.createMany({ data: [1, 2].map((id) => ({ id, orgId: id, slug: "web" })) });
  await db.env.createMany({ data: [1, 2].map((id) => ({ id, projectId: id, slug: "prod" })) });
  await db.run.createMany({
    data: [1, 2].map((id) => ({ id, envId: id, code: `run_${id}`, number: 1 })),
  });
}

export const memberOf = (userId) => ({ members: { some: { userId } } });
export const INHERITED = { project: "org", env: "project", run: "env", prompt: "project" };

/** What `load` does: its row, 404, or the URL that it redirects to. */
export function outcomeOf(loading) {
  return loading.catch((error) => {
    const [kind, , url, status] = String(error.digest).split(";");
    if (kind === "NEXT_REDIRECT") return `${status} ${url}`;
    if (error.digest === "NEXT_HTTP_ERROR_FALLBACK;404") return 404;
    throw error;
  });
}
