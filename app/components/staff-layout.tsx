import Link from "next/link";
import type { ReactNode } from "react";
import { RoleSwitch } from "./role-switch";

export function StaffLayout({ children }: { children: ReactNode }) {
  return (
    <>
      <a href="#main" className="skip">
        Skip to content
      </a>
      <header className="site">
        <nav aria-label="Main">
          <Link href="/" className="brand">
            to-param
          </Link>
          <Link href="/event_groups">Events</Link>
          <Link href="/event_trends">Trends</Link>
          <Link href="/stores">Stores</Link>
          <Link href="/pins">Pinned</Link>
        </nav>
        <RoleSwitch />
      </header>
      <main id="main">{children}</main>
      <footer className="site muted">
        Wildlife strike reports: U.S. Federal Aviation Administration, through vega-datasets.
      </footer>
    </>
  );
}
