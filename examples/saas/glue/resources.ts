import { resource } from "to-param/next";
import { finders, grouping } from "to-param/prisma";
import { Click, Trace } from "@/generated/identities";
import { db } from "@/lib/db";
import { currentUser } from "@/lib/session";
import {
  ClickDay,
  EndUser,
  linkApiRoute,
  linkRoute,
  memberRoute,
  projectRoute,
  promptRoute,
  runRoute,
  userRoute,
  workspaceRoute,
} from "./routes";

export const find = finders(
  db,
  {
    // Every member reads, and all but a VIEWER write.
    org: {
      where: ({ viewer }) => ({ members: { some: { userId: viewer.id } } }),
      write: ({ viewer }) => ({
        members: { some: { userId: viewer.id, role: { not: "VIEWER" } } },
      }),
    },
    membership: "org",
    link: "org",
    click: "org",
    project: "org",
    environment: "project",
    run: "env",
    prompt: "project",
    trace: "project",
  },
  { viewer: currentUser },
);

const byDay = grouping(Click, ClickDay, { country: "country", date: "day" });
const byUser = grouping(
  Trace,
  EndUser,
  { projectId: "projectId", userId: "userId" },
  { sum: ["cost"] },
);

export const workspaces = resource(workspaceRoute, find.org());
export const members = resource(memberRoute, find.membership());
export const links = resource(linkRoute, find.link({ sorts: { recent: { updatedAt: "desc" } } }));
export const apiLinks = resource(linkApiRoute, find.link({ omit: { id: true, orgId: true } }));
export const projects = resource(projectRoute, find.project());
export const prompts = resource(promptRoute, find.prompt());
export const users = resource(userRoute, find.trace.groups(byUser));
export const runs = resource(runRoute, find.run());
export const clickDays = resource(
  ClickDay,
  find.click.groups(byDay, { sorts: { top: { count: "desc" } } }),
);
