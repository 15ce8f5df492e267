import { identity, part, route } from "to-param";
import { Org, Project } from "@/generated/identities";

export const orgRoute = route("/[org]", Org.by.slug, { readable: true });
export const projectRoute = orgRoute.nest("/[project]", Project.by.orgId_slug);

/** The projects that an org started on one day. It has a page, and no row. */
export const ProjectDay = identity("ProjectDay", { orgId: part.int(), date: part.date() });
export const dayRoute = orgRoute.nest("/activity/[day]", ProjectDay, { fields: { orgId: "id" } });
