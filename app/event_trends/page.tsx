import { grouping, month, week } from "to-param/prisma";
import { Pager } from "@/components/pager";
import { SourceFilter } from "@/components/source-filter";
import { db } from "@/db";
import { Event } from "@/generated/identities";
import { domId, EventMonth, EventWeek } from "@/routes";
import { notFoundIfBadCursor, readQuery } from "@/search-params";

export const metadata = { title: "Trends" };

const weeks = grouping(Event, EventWeek, { period: week("occurredAt") });
const months = grouping(Event, EventMonth, { period: month("occurredAt") });

export default async function TrendsPage({ searchParams }: PageProps<"/event_trends">) {
  const { source, after, by: asked } = await readQuery(searchParams);
  const by = asked === "week" ? "week" : "month";
  const options = { where: source ? { source } : {}, after, take: 18 };
  const page = by === "week" ? weeks.page(db, options) : months.page(db, options);
  const { rows, next } = await page.catch(notFoundIfBadCursor);
  const most = Math.max(...rows.map((row) => row.count));

  return (
    <>
      <div className="heading">
        <h1>Events by {by}</h1>
        <SourceFilter source={source}>
          <select name="by" aria-label="Period" key={by} defaultValue={by}>
            <option value="week">By week</option>
            <option value="month">By month</option>
          </select>
        </SourceFilter>
      </div>
      {rows.length === 0 ? (
        <p className="empty">No events match.</p>
      ) : (
        <table className="chart">
          <thead>
            <tr>
              <th>{by === "week" ? "Week of" : "Month"}</th>
              <th>Events</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={domId(row)} id={domId(row)}>
                <td className="nowrap">{row.period}</td>
                <td>
                  <span className="bar" style={{ width: `${(row.count / most) * 80}%` }} />
                  {row.count}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <Pager
        links={{ Newest: after && { source, by }, Older: next && { source, by, after: next } }}
      />
    </>
  );
}
