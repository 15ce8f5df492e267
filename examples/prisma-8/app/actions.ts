"use server";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { z } from "zod";
import { Project } from "@/generated/identities";
import { orgs, projects } from "@/lib/resources";
import { orgRoute, projectRoute } from "@/lib/routes";
import { USER_COOKIE } from "@/lib/session";

const slug = z
  .string()
  .trim()
  .regex(/^[a-z\d-]{1,40}$/, "Use up to 40 small letters, digits and hyphens.");
const input = z.object({
  slug: slug.refine((one) => one !== "activity", "This name is reserved."),
});

export const addProject = orgs.mutation({ input }, async (org, data) => {
  redirect(projectRoute.path(await projects.create(data, { under: { org } })));
});

// These send the primary key, so a tab that was opened before a rename still works.
const byId = projects.by(Project);

export const renameProject = byId.mutation({ input }, async (project, data) => {
  redirect(projectRoute.path(await projects.update(project, data)));
});

export const deleteProject = byId.mutation({}, async (project) => {
  await projects.delete(project);
  redirect(orgRoute.path(project.org));
});

export async function switchUser(form: FormData) {
  const user = form.get("user");
  if (typeof user === "string") (await cookies()).set(USER_COOKIE, user);
  redirect("/");
}
