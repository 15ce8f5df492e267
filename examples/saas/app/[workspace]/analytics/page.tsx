import Link from "next/link";
import { clickDays, topClickDays } from "@/glue/analytics";
import { workspaces } from "@/glue/resources";
import { ClickDay } from "@/glue/routes";
import { db } from "@/lib/db";

export default async function Page(props: PageProps<"/[workspace]/analytics">) {
  const org = await workspaces.load(props);
  const { rows } = await topClickDays(org.id);
  const selected = ClickDay.fromParam((await props.searchParams).selected);
  const clicks =
    selected && (await db.click.count({ where: { orgId: org.id, ...clickDays.where(selected) } }));
  return (
    <>
      <h1>Top countries and days</h1>
      {selected && (
        <output>
          {clicks} clicks from {selected.country ?? "an unknown country"} on {selected.date}
        </output>
      )}
      <ol>
        {rows.map((group) => (
          <li key={ClickDay.toParam(group)}>
            <Link href={{ query: { selected: ClickDay.toParam(group) } }}>
              {group.country ?? "Unknown"}, {group.date}
            </Link>
            : {group.count}
          </li>
        ))}
      </ol>
    </>
  );
}
