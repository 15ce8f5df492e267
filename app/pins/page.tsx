import { findManyByGlobalParam } from "to-param/next";
import { db } from "@/db";
import { groups, products, stores } from "@/resources";
import { domId, RecordLink, toGlobalParam } from "@/routes";
import { isEditor } from "@/session";
import { InListLink } from "@/stores/in-list-link";
import { PinButton } from "./pin-button";

export const metadata = { title: "Pinned" };

export default async function PinsPage() {
  const pins = await db.pin.findMany({ orderBy: { id: "asc" } });
  const found = await findManyByGlobalParam(
    [products, groups],
    pins.map((pin) => pin.target),
  );
  const records = found.filter((record) => record !== null);
  const storeNames = new Map((await stores.all()).map(({ id, name }) => [id, name]));
  const isEditable = await isEditor();

  return (
    <>
      <h1>Pinned</h1>
      {records.length === 0 ? (
        <p className="empty">Nothing is pinned. Pin a product or an event group from its page.</p>
      ) : (
        <table className="stacked">
          <thead>
            <tr>
              <th>Record</th>
              <th className="wide">Global param</th>
              {isEditable && <th className="number">Pin</th>}
            </tr>
          </thead>
          <tbody>
            {records.map((record) => (
              <tr key={domId(record)} id={domId(record, "pinned")}>
                <td className="wraps">
                  <RecordLink to={record}>
                    {record.$identity === "Product"
                      ? record.title
                      : `${record.source} on ${record.date}`}
                  </RecordLink>
                  {record.$identity === "Product" && (
                    <div className="muted">
                      {storeNames.get(record.storeId)} · <InListLink product={record} />
                    </div>
                  )}
                </td>
                <td className="wraps wide">
                  <code>{toGlobalParam(record)}</code>
                </td>
                {isEditable && (
                  <td className="number">
                    <PinButton record={record} />
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
