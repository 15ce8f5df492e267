import { findManyByGlobalParam } from "to-param/next";
import { db } from "@/db";
import { groups, products } from "@/resources";
import { domId, RecordLink, toGlobalParam } from "@/routes";

export const metadata = { title: "Pinned" };

export default async function PinsPage() {
  const pins = await db.pin.findMany({ orderBy: { id: "asc" } });
  const found = await findManyByGlobalParam(
    [products, groups],
    pins.map((pin) => pin.target),
  );
  const records = found.filter((record) => record !== null);

  return (
    <>
      <h1>Pinned</h1>
      {records.length === 0 ? (
        <p className="empty">Nothing is pinned. Pin a product or an event group from its page.</p>
      ) : (
        <table>
          <thead>
            <tr>
              <th>Record</th>
              <th>Global param</th>
            </tr>
          </thead>
          <tbody>
            {records.map((record) => (
              <tr key={domId(record)} id={domId(record)}>
                <td>
                  <RecordLink to={record}>
                    {record.$identity === "Product"
                      ? record.title
                      : `${record.source} on ${record.date}`}
                  </RecordLink>
                </td>
                <td>
                  <code>{toGlobalParam(record)}</code>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
