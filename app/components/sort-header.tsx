import Link from "next/link";
import type { ComponentProps } from "react";

type Props = ComponentProps<"th"> & {
  href: `?${string}`;
  direction: "ascending" | "descending" | false;
};

/** A column's heading, which sorts the list by it. `direction` is false unless it is the order in use. */
export function SortHeader({ href, direction, children, ...props }: Props) {
  return (
    <th {...props} aria-sort={direction || undefined}>
      <Link href={href}>{children}</Link>
    </th>
  );
}
