import { resourceProxy } from "to-param/next";
import { invites } from "@/glue/invites";
import { links, projects, prompts, runs, users, workspaces } from "@/glue/resources";

export const proxy = resourceProxy([workspaces, links, projects, prompts, users, runs, invites], {
  others: ["/api/links/[domain]/[...key]"],
});

export const config = { matcher: "/((?!_next/).*)" };
