import { route } from "to-param";
import { resource } from "to-param/next";
import { Org, Project } from "@/app/generated/identities";
import { find } from "@/app/orgs/[org]/projects/resource";

const apiRoute = route("/api/[org]", Org.by.slug, { readable: true }).nest(
  "/[project]",
  Project.by.orgId_slug,
);

export const GET = resource(apiRoute, find.project({ select: { title: true } })).handler(
  (project) => Response.json(project),
);
