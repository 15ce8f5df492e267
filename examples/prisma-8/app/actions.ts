"use server";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { WriteError } from "to-param/next";
import { z } from "zod";
import { Org, Project } from "@/generated/identities";
import { orgs, projects } from "@/lib/resources";
import { orgRoute, projectRoute } from "@/lib/routes";
import { USER_COOKIE } from "@/lib/session";

const slug = z
  .string("Enter a name.")
  .trim()
  .regex(/^[a-z\d-]{1,40}$/, "Use up to 40 small letters, digits and hyphens.")
  .refine((one) => one !== "activity", "This name is reserved.");

const isRefused = (error: unknown, reason: WriteError["reason"]) =>
  error instanceof WriteError && error.reason === reason;

// The forms send primary keys, so a tab that was opened before a rename still finds its row.
// Without JavaScript a double click sends a form twice, so each action may run twice.
const orgsById = orgs.by(Org);
const projectsById = projects.by(Project);

export const addProject = orgsById.mutation(
  { input: z.object({ slug, formId: z.uuid() }) },
  async (org, data) => {
    const project = await projects
      .create(data, { under: { org } })
      .catch(async (error: unknown) => {
        const param = projects.identity.toParam({ orgId: org.id, slug: data.slug });
        const stored = isRefused(error, "taken") ? await projects.find(param) : null;
        if (stored?.formId !== data.formId) throw error;
        return stored;
      });
    redirect(projectRoute.path(project));
  },
);

export const renameProject = projectsById.mutation(
  { input: z.object({ slug, shownSlug: z.string() }) },
  async (project, data) => {
    const renamed = await projects
      .update(
        project,
        { slug: data.slug },
        { where: (row) => row.slug.in([data.shownSlug, data.slug]) },
      )
      .catch((error: unknown) => {
        if (!isRefused(error, "stale")) throw error;
        // The form's page has moved, so the new page has to tell of the conflict.
        return redirect(`${projectRoute.path(project)}?conflict=1`);
      });
    redirect(projectRoute.path(renamed));
  },
);

// This is a mutation of the org, so that a project which is gone already is no error.
export const deleteProject = orgsById.mutation(
  { input: z.object({ project: z.string() }) },
  async (org, data) => {
    const project = await projectsById.find(data.project);
    if (project) await projects.deleteMany([project]);
    redirect(orgRoute.path(org));
  },
);

export async function switchUser(form: FormData) {
  const user = form.get("user");
  if (typeof user === "string") (await cookies()).set(USER_COOKIE, user);
  redirect("/");
}
