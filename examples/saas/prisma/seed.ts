import { db } from "../lib/db";

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000);
const times = <T>(length: number, make: (at: number) => T) =>
  Array.from({ length }, (_, at) => make(at));

const ACME_ROLES = { owner: "OWNER", dev: "MEMBER", design: "MEMBER", audit: "VIEWER" } as const;
const KEYS = ["new", "docs/v1.2", "50% off", "café", ...times(12, (at) => `promo-${at + 1}`)];
const COUNTRIES = ["US", "US", "US", "DE", "DE", "JP", null];
const END_USERS = ["jane.doe@example.com", "jane.doe@example.com", "auth0|42", "team/ops", null];

/** Both orgs have a project `web` with an environment `prod`, so only the org tells them apart. */
function project(id: string, run: string) {
  const runs = { create: { friendlyId: run, status: "Completed" } };
  return { id, slug: "web", environments: { create: { slug: "prod", runs } } };
}

const users = [...Object.keys(ACME_ROLES), "outsider"];
const members = Object.entries(ACME_ROLES).map(([userId, role]) => ({ userId, role }));
const links = KEYS.map((key, at) => ({
  domain: "acme.test",
  key,
  url: `https://example.com/${at + 1}`,
  updatedAt: daysAgo(at),
}));
const clicks = times(300, (at) => ({
  day: daysAgo(Math.floor(Math.sqrt(at) / 2) * 30)
    .toISOString()
    .slice(0, 10),
  country: COUNTRIES[at % COUNTRIES.length],
}));
const prompts = times(3, (at) => ({
  projectId: "prj_web",
  name: "support/greeting",
  version: at + 1,
  text: ["Say hello.", "Say hello by name.", "Say hello by name, and offer help."][at] ?? "",
}));
const traces = times(20, (at) => ({
  projectId: "prj_web",
  userId: END_USERS[at % END_USERS.length],
  cost: at + 1,
}));

await db.$transaction([
  db.user.createMany({ data: users.map((id) => ({ id, email: `${id}@example.com` })) }),
  db.org.create({
    data: {
      id: "org_acme",
      slug: "acme",
      members: { create: members },
      invites: { create: { email: "new.hire@example.com" } },
      links: { createMany: { data: links } },
      clicks: { createMany: { data: clicks } },
      projects: { create: project("prj_web", "run_a1") },
    },
  }),
  db.org.create({
    data: {
      id: "org_globex",
      slug: "globex",
      members: { create: { userId: "outsider", role: "OWNER" } },
      links: { create: { domain: "globex.test", key: "new", url: "https://example.org" } },
      projects: { create: project("prj_other", "run_g1") },
    },
  }),
  db.prompt.createMany({ data: prompts }),
  db.trace.createMany({ data: traces }),
]);
console.log("Seeded two orgs.");
await db.$disconnect();
