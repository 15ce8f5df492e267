import { notFound } from "next/navigation";
import { db } from "@/db";
import { domId } from "@/routes";
import { receipts } from "../receipts";

// The URL is the permission, so it must not reach other sites or search engines.
export const metadata = { title: "Receipt", referrer: "same-origin", robots: "noindex" };

export default async function ReceiptPage({ params }: PageProps<"/receipts/[token]">) {
  const link = await receipts.check(params);
  if (!link.ok && link.reason === "invalid") notFound();
  if (!link.ok) {
    return (
      <div className="empty">
        <h1>This link has expired</h1>
        <p>Ask the store for a new one.</p>
      </div>
    );
  }
  const include = { store: true, lines: { orderBy: { position: "asc" } } } as const;
  const { number, placedAt, store, lines } = await db.order.findByKeyOrThrow(link.row, { include });
  return (
    <>
      <h1>Receipt for order {number}</h1>
      <p className="muted">
        {store.name}, {placedAt.toISOString().slice(0, 10)}
      </p>
      <ul className="card">
        {lines.map((line) => (
          <li key={line.position} id={domId(line, "receipt")}>
            {line.quantity} × {line.description}
          </li>
        ))}
      </ul>
    </>
  );
}
