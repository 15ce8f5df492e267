"use client";

import { useEffect, useRef } from "react";

/**
 * Scrolls to the element of this id, once. Render it with the list: Next does not follow a link's
 * hash into content that comes after a fallback.
 *
 * @example
 * ```tsx
 * const linked = <ScrollTo id="comment_7" />;
 * ```
 */
export function ScrollTo({ id }: { readonly id: string }): null {
  // Effects run again when Next shows a page that it has kept.
  const reached = useRef<string>(undefined);
  useEffect(() => {
    if (reached.current !== id) document.getElementById(id)?.scrollIntoView({ block: "center" });
    reached.current = id;
  }, [id]);
  return null;
}
