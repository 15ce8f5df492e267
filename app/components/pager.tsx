import Link from "next/link";
import type { ListLinks } from "to-param/next";
import { Pending } from "./pending";

export function Pager({ links: { first, previous, next } }: { links: Omit<ListLinks, "sorted"> }) {
  return (
    <nav aria-label="Pages" className="inline pager">
      {Object.entries({ First: first, Previous: previous, Next: next }).map(
        ([label, href]) =>
          href && (
            <Link key={label} href={href} className="button quiet">
              <Pending>{label}</Pending>
            </Link>
          ),
      )}
    </nav>
  );
}
