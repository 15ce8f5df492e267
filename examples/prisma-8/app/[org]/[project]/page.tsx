import Link from "next/link";
import { KeyInput } from "to-param/react";
import { Org, Project } from "@/generated/identities";
import { projects } from "@/lib/resources";
import { orgRoute } from "@/lib/routes";
import { DeleteForm, SlugForm } from "../../project-forms";

export default async function Page(props: PageProps<"/[org]/[project]">) {
  const project = await projects.load(props);
  const { conflict } = await props.searchParams;
  return (
    <>
      <h1>
        <Link href={orgRoute.path(project.org)}>{project.org.slug}</Link> / {project.slug}
      </h1>
      <p>It was started on {project.createdAt.toISOString().slice(0, 10)}.</p>
      {conflict && <p role="alert">Someone else renamed this first, so your name was not saved.</p>}
      {(await projects.can("update", project)) && (
        <SlugForm slug={project.slug}>
          <KeyInput of={Project} value={project} />
          <input type="hidden" name="shownSlug" value={project.slug} />
        </SlugForm>
      )}
      {(await projects.can("delete", project)) && (
        <DeleteForm>
          <KeyInput of={Org} value={{ id: project.orgId }} />
          <input type="hidden" name="project" value={Project.toParam(project)} />
        </DeleteForm>
      )}
    </>
  );
}
