import { resource } from "to-param/next";
import { day, finders, grouping } from "to-param/prisma-8";
import { Project } from "@/generated/identities";
import { db } from "./db";
import { dayRoute, orgRoute, ProjectDay, projectRoute } from "./routes";
import { currentUser } from "./session";

const find = finders(
  db,
  {
    org: {
      where:
        ({ viewer }) =>
        (org) =>
          org.members.some({ userId: viewer.id }),
      write:
        ({ viewer }) =>
        (org) =>
          org.members.some({ userId: viewer.id, role: "writer" }),
    },
    project: "org",
  },
  { viewer: currentUser, history: { model: "formerKey" } },
);

export const projectDays = grouping(Project, ProjectDay, {
  orgId: "orgId",
  date: day("createdAt"),
});

export const orgs = resource(orgRoute, find.org());
export const projects = resource(
  projectRoute,
  find.project({
    sorts: { name: (project) => project.slug.asc(), newest: (project) => project.createdAt.desc() },
  }),
);
export const days = resource(dayRoute, find.project.groups(projectDays));
