import Link from "next/link";
import { KeyInput } from "to-param/react";
import { Org } from "@/generated/identities";
import { days, orgs, projects } from "@/lib/resources";
import { dayRoute, ProjectDay } from "@/lib/routes";
import { SlugForm } from "../project-forms";
import { ProjectList } from "../project-list";

export default async function Page(props: PageProps<"/[org]">) {
  const org = await orgs.load(props);
  const { rows, sort, links } = await projects.list(props, { take: 5 });
  const latest = await days.list(props, { take: 7, name: "days" });
  const other = sort === "name" ? "newest" : "name";
  return (
    <>
      <h1>{org.slug}</h1>
      <Link href={links.sorted(other)}>Sort by {other}</Link>
      <ProjectList rows={rows} links={links} />
      {(await orgs.can("update", org)) && (
        <SlugForm>
          <KeyInput of={Org} value={org} />
          <input type="hidden" name="formId" value={crypto.randomUUID()} />
        </SlugForm>
      )}
      <h2>Latest activity</h2>
      <ul aria-label="Days">
        {latest.rows.map((group) => (
          <li key={group.date} id={ProjectDay.domId(group)}>
            <Link href={dayRoute.path(group)}>{group.date}</Link>: {group.count} started
          </li>
        ))}
      </ul>
    </>
  );
}
