import Link from "next/link";
import type { ListLinks } from "to-param/next";
import { Project } from "@/generated/identities";
import { projectRoute } from "@/lib/routes";

interface ProjectListProps {
  readonly rows: readonly { id: number; orgId: number; slug: string; org: { slug: string } }[];
  readonly links: Pick<ListLinks, "previous" | "next">;
}

export function ProjectList({ rows, links: { previous, next } }: ProjectListProps) {
  return (
    <>
      <ul aria-label="Projects">
        {rows.map((project) => (
          <li key={project.id} id={Project.domId(project)}>
            <Link href={projectRoute.path(project)}>{project.slug}</Link>
          </li>
        ))}
      </ul>
      <nav aria-label="Pages">
        {previous && <Link href={previous}>Previous</Link>}
        {next && <Link href={next}>Next</Link>}
      </nav>
    </>
  );
}
