import { db } from "@/lib/db";
import { days, projectDays, projects } from "@/lib/resources";
import { ProjectList } from "../../../project-list";

export default async function Page(props: PageProps<"/[org]/activity/[day]">) {
  const group = await days.load(props);
  const { rows, links } = await projects.list(props, { where: projectDays.where(db, group) });
  return (
    <>
      <h1>
        {group.count} {group.count === 1 ? "project" : "projects"} started on {group.date}
      </h1>
      <ProjectList rows={rows} links={links} />
    </>
  );
}
