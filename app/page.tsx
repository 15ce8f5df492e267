import Link from "next/link";
import { StaffLayout } from "./components/staff-layout";
import { shopRoute } from "./routes";

export default function HomePage() {
  return (
    <StaffLayout>
      <h1>Every record gets a URL</h1>
      <p className="muted">
        Declare a key once. Its link, DOM id, form field and database lookup follow.
      </p>
      <div className="cards">
        <Link href="/event_groups" className="card">
          <h2>Events</h2>A GROUP BY result has no row of its own, and still has a page and an
          action.
        </Link>
        <Link href="/stores" className="card">
          <h2>Stores</h2>
          Products and order lines have composite keys, with SKUs such as <code>A/B 50%</code>.
        </Link>
        <Link href={shopRoute.path({ slug: "harbour-street" })} className="card">
          <h2>Shop</h2>
          Public pages have readable URLs, which keep working after a rename.
        </Link>
        <Link href="/pins" className="card">
          <h2>Pinned</h2>
          One list refers to records of different kinds.
        </Link>
      </div>
    </StaffLayout>
  );
}
