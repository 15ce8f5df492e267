import Link from "next/link";
import { KeyInput } from "to-param/react";
import { Project } from "@/generated/identities";
import { projects } from "@/lib/resources";
import { orgRoute } from "@/lib/routes";
import { DeleteForm, SlugForm } from "../../project-forms";

export default async function Page(props: PageProps<"/[org]/[project]">) {
  const project = await projects.load(props);
  const key = <KeyInput of={Project} value={project} />;
  return (
    <>
      <h1>
        <Link href={orgRoute.path(project.org)}>{project.org.slug}</Link> / {project.slug}
      </h1>
      <p>It was started on {project.createdAt.toISOString().slice(0, 10)}.</p>
      {(await projects.can("update", project)) && <SlugForm slug={project.slug}>{key}</SlugForm>}
      {(await projects.can("delete", project)) && <DeleteForm>{key}</DeleteForm>}
    </>
  );
}
