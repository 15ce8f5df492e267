import Link from "next/link";
import type { ListLinks } from "to-param/next";

export function Pager({ previous, next }: Pick<ListLinks, "previous" | "next">) {
  return (
    <nav aria-label="Pages">
      {previous && <Link href={previous}>Previous</Link>} {next && <Link href={next}>Next</Link>}
    </nav>
  );
}
