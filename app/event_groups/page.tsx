import Link from "next/link";
import { ScrollTo } from "to-param/react";
import { Pager } from "@/components/pager";
import { SortHeader } from "@/components/sort-header";
import { SourceFilter, sourceIn } from "@/components/source-filter";
import { db } from "@/db";
import { eventGroups } from "@/groupings";
import { firstOfEach } from "@/query";
import { groups } from "@/resources";
import { domId, RecordLink } from "@/routes";
import { latestYear, periodIn } from "./period";

export const metadata = { title: "Event groups" };

export default async function GroupsPage(props: PageProps<"/event_groups">) {
  const query = firstOfEach(await props.searchParams);
  const filter = sourceIn(query);
  const chosen = periodIn(query);
  const period = chosen ?? (query.sort === "busiest" ? await latestYear(filter) : null);
  const { rows, sort, links, around } = await groups.list(props, {
    take: 25,
    where: { ...filter, ...period?.where },
  });
  const open = await eventGroups.findMany(db, rows, { where: { reviewed: false } });

  return (
    <>
      <div className="heading">
        <h1>Event groups{period && <span className="muted"> in {period.label}</span>}</h1>
        <SourceFilter {...filter} shown={[sort, chosen?.value]}>
          <input type="hidden" name="sort" value={sort} />
          {period && period.unit !== "year" && (
            <input type="hidden" name={period.unit} value={period.value} />
          )}
          {/* A year that only the order brought is not sent, since another source may have no events in it. */}
          <input
            name="year"
            type="number"
            min={1}
            max={9999}
            aria-label="Year"
            placeholder={period && !chosen ? period.value : "Year"}
            defaultValue={chosen?.unit === "year" ? chosen.value : ""}
          />
        </SourceFilter>
      </div>
      {period && (
        <p className="muted">
          {sort === "busiest" && `The busiest days are ranked within one ${period.unit}. `}
          <Link
            href={links.with({
              year: null,
              month: null,
              week: null,
              ...(sort === "busiest" && { sort: null }),
            })}
          >
            Show all dates
          </Link>
        </p>
      )}
      {rows.length === 0 ? (
        <p className="empty">No events match.</p>
      ) : (
        <table className="stacked">
          <thead>
            <tr>
              <th>Source</th>
              <SortHeader
                href={links.sorted(sort === "newest" ? "oldest" : "newest")}
                direction={sort !== "busiest" && (sort === "newest" ? "descending" : "ascending")}
              >
                Day
              </SortHeader>
              <SortHeader
                href={links.sorted("busiest")}
                direction={sort === "busiest" && "descending"}
                className="number"
              >
                Events
              </SortHeader>
              <th className="number">Page</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((group, at) => (
              <tr key={domId(group)} id={domId(group)} aria-current={group === around}>
                <td className="wraps">
                  {group.source} {!open[at] && <span className="badge done">Reviewed</span>}
                </td>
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
      {around && <ScrollTo id={domId(around)} />}
      <Pager links={links} />
    </>
  );
}
