import type { Metadata } from "next";
import Link from "next/link";
import { RoleSwitch } from "./components/role-switch";
import "./styles.css";

export const metadata: Metadata = { title: { default: "to-param", template: "%s · to-param" } };

export default function RootLayout({ children }: LayoutProps<"/">) {
  return (
    <html lang="en">
      <body>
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
      </body>
    </html>
  );
}
