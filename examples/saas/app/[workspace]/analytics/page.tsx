import Link from "next/link";
import { clickDays, workspaces } from "@/glue/resources";
import { ClickDay } from "@/glue/routes";

export default async function Page(props: PageProps<"/[workspace]/analytics">) {
  const org = await workspaces.load(props);
  const where = { orgId: org.id };
  const { rows } = await clickDays.list(props, { where, take: 20 });
  const selected = await clickDays.find((await props.searchParams).selected, { where });
  return (
    <>
      <h1>Top countries and days</h1>
      {selected && (
        <output>
          {selected.count} clicks from {selected.country ?? "an unknown country"} on {selected.date}
        </output>
      )}
      {rows.length === 0 && <p>No link has been clicked yet.</p>}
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
