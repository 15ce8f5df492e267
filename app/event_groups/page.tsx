import { Pager } from "@/components/pager";
import { SourceFilter } from "@/components/source-filter";
import { db } from "@/db";
import { eventGroups } from "@/resources";
import { domId, RecordLink } from "@/routes";
import { notFoundIfBadCursor, readQuery } from "@/search-params";

export const metadata = { title: "Event groups" };

export default async function GroupsPage({ searchParams }: PageProps<"/event_groups">) {
  const { source, after } = await readQuery(searchParams);
  const { rows, next } = await eventGroups
    .page(db, { where: source ? { source } : {}, after, take: 25 })
    .catch(notFoundIfBadCursor);

  return (
    <>
      <div className="heading">
        <h1>Event groups</h1>
        <SourceFilter source={source} />
      </div>
      {rows.length === 0 ? (
        <p className="empty">No events match.</p>
      ) : (
        <table>
          <thead>
            <tr>
              <th>Source</th>
              <th>Day</th>
              <th className="number">Events</th>
              <th className="number">Page</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((group) => (
              <tr key={domId(group)} id={domId(group)}>
                <td>{group.source}</td>
                <td className="nowrap">{group.date}</td>
                <td className="number">{group.count}</td>
                <td className="number">
                  <RecordLink to={group}>Details</RecordLink>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <Pager links={{ Newest: after && { source }, Older: next && { source, after: next } }} />
    </>
  );
}
