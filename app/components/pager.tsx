import Link from "next/link";
import type { ListLinks } from "to-param/next";
import { Pending } from "./pending";

interface Props {
  links: Pick<ListLinks, "first" | "previous" | "next">;
  label?: string;
}

export function Pager({ links: { first, previous, next }, label = "Pages" }: Props) {
  if (!first && !next) return null;
  return (
    <nav aria-label={label} className="inline pager">
      {Object.entries({ First: first, Previous: previous, Next: next }).map(
        ([text, href]) =>
          href && (
            <Link key={text} href={href} className="button quiet">
              <Pending>{text}</Pending>
            </Link>
          ),
      )}
    </nav>
  );
}
