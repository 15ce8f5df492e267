"use client";

import { useLinkStatus } from "next/link";
import type { ReactNode } from "react";

/** Dims the text of a link while its page loads. */
export function Pending({ children }: { children: ReactNode }) {
  return <span aria-busy={useLinkStatus().pending}>{children}</span>;
}
