import { resource } from "to-param/next";
import { finders, grouping } from "to-param/prisma";
import { Trace } from "@/generated/identities";
import { db } from "@/lib/db";
import { myOrgs } from "@/lib/session";
import {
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

const find = finders(db, {
  org: myOrgs,
  membership: "org",
  link: "org",
  project: "org",
  environment: "project",
  run: "env",
  prompt: "project",
  trace: "project",
});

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
