import { identity, part, route } from "to-param";
import { Environment, Link, Membership, Org, Project, Prompt, Run } from "@/generated/identities";

const readable = true;

export const workspaceRoute = route("/[workspace]", Org.by.slug, { readable });
export const linkRoute = workspaceRoute.nest("/links/[domain]/[...key]", Link.by.domain_key);
export const membersRoute = workspaceRoute.child("/members");
export const memberRoute = workspaceRoute.nest("/members/[userId]", Membership);
export const linkApiRoute = route("/api/links/[domain]/[...key]", Link.by.domain_key, { readable });

export const projectRoute = route("/project/[projectId]", Project, { readable });
export const promptRoute = route(
  "/project/[projectId]/prompts/[...name]",
  Prompt.by.projectId_name_version,
  { readable, searchParams: { version: "desc" } },
);

export const EndUser = identity("EndUser", {
  projectId: part.string(),
  userId: part.string().nullable(),
});
export const userRoute = route("/project/[projectId]/users/[userId]", EndUser, { readable });

export const runRoute = route("/orgs/[org]", Org.by.slug, { readable })
  .nest("/projects/[project]", Project.by.orgId_slug)
  .nest("/env/[env]", Environment.by.projectId_slug)
  .nest("/runs/[id]", Run.by.friendlyId);

export const ClickDay = identity("ClickDay", {
  country: part.string().nullable(),
  date: part.date(),
});
