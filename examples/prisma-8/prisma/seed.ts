import { db } from "../lib/db";

const { Org, Member, Project } = db.orm.public;
const SLUGS = ["website", "billing", "mobile", "search", "docs", "status", "api"];

const [acme, globex] = [await Org.create({ slug: "acme" }), await Org.create({ slug: "globex" })];
await Member.createAndCount([
  { orgId: acme.id, userId: "owner", role: "writer" },
  { orgId: acme.id, userId: "guest", role: "reader" },
  { orgId: globex.id, userId: "guest", role: "writer" },
]);
await Project.createAndCount([
  ...SLUGS.map((slug, at) => ({
    orgId: acme.id,
    slug,
    createdAt: new Date(Date.UTC(2026, 0, 1, 9 * at)),
  })),
  { orgId: globex.id, slug: "website", createdAt: new Date("2026-01-01T12:00Z") },
]);
await db.close();
