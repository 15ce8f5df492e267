import Link from "next/link";
import { Pager } from "@/components/pager";
import { SourceFilter, sourceIn } from "@/components/source-filter";
import { firstOfEach } from "@/query";
import { months, weeks } from "@/resources";
import { EventMonth, EventWeek } from "@/routes";
import { withGaps } from "./bars";

export const metadata = { title: "Trends" };

export default async function TrendsPage(props: PageProps<"/event_trends">) {
  const query = firstOfEach(await props.searchParams);
  const where = sourceIn(query);
  const by = query.by === "week" ? "week" : "month";
  const options = { where, take: 18 };
  const { rows, links } = await (by === "week"
    ? weeks.list(props, options)
    : months.list(props, options));
  const last = links.next ? rows.at(-1) : undefined;
  const beyond =
    last &&
    (await (by === "week"
      ? weeks.neighbours(last, { where })
      : months.neighbours(last, { where })));
  const { domId } = by === "week" ? EventWeek : EventMonth;
  const most = Math.max(...rows.map((row) => row.count));

  return (
    <>
      <div className="heading">
        <h1>Events by {by}</h1>
        <SourceFilter {...where} shown={[by]}>
          <select name="by" aria-label="Period" defaultValue={by}>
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
            {(await withGaps(by, rows, beyond?.next)).map(({ period, count, gap }) => (
              <tr key={period} id={domId([period])}>
                <td className="nowrap">{period}</td>
                <td>
                  {count ? (
                    <Link
                      href={{ pathname: "/event_groups", query: { ...where, [by]: period } }}
                      aria-label={`${count} events, ${period}`}
                    >
                      <span className="bar" style={{ width: `${(count / most) * 80}%` }} />
                      {count}
                    </Link>
                  ) : (
                    <span className="muted">
                      {gap ? `None for ${gap.length} ${by}s, to ${gap.until}` : 0}
                    </span>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <Pager links={links} />
    </>
  );
}
