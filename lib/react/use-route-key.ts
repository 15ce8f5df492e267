"use client";

import { useMemo } from "react";
import { useParams, usePathname, useSearchParams } from "#next/navigation";
import { isShowing } from "../routes/match.ts";
import type { AnyRoute } from "../routes/route-types.ts";
import { planOf } from "../routes/route.ts";

/**
 * The key in the current URL, or null on a page that is not at or under this route.
 *
 * @example
 * ```tsx
 * import { productRoute } from "@/routes";
 *
 * function Sku() {
 *   return <code>{useRouteKey(productRoute)?.sku}</code>;
 * }
 * ```
 */
export function useRouteKey<R extends AnyRoute>(route: R): ReturnType<R["parse"]> {
  const plan = planOf(route);
  const params = useParams();
  const pathname = usePathname();
  // Reading the query string stops a page from being prerendered, so only a route that needs it does.
  // oxlint-disable-next-line react/rules-of-hooks -- a component is given the same route each time
  const query = plan.options.searchParams && useSearchParams();
  return useMemo(
    () => (isShowing(plan, pathname) ? route.parse(params, query) : null) as ReturnType<R["parse"]>,
    [route, plan, params, pathname, query],
  );
}
