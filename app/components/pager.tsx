"use client";

import Link, { useLinkStatus } from "next/link";

type Query = Record<string, string | undefined>;

/** Each link is a label and its query string. One with no query is left out. */
export function Pager({ links }: { links: Record<string, Query | null | undefined | ""> }) {
  return (
    <nav aria-label="Pages" className="inline pager">
      {Object.entries(links).map(
        ([label, query]) =>
          query && (
            <Link key={label} href={`?${searchOf(query)}`} className="button quiet">
              <Pending label={label} />
            </Link>
          ),
      )}
    </nav>
  );
}

function searchOf(query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return new URLSearchParams(given).toString();
}

function Pending({ label }: { label: string }) {
  return <span aria-busy={useLinkStatus().pending}>{label}</span>;
}
