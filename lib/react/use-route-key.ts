"use client";

import { useParams } from "next/navigation";
import { useMemo } from "react";
import type { AnyRoute } from "../routes/route-types.ts";

/**
 * The key in the current URL, or null on a page whose params don't hold one.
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
  const params = useParams();
  return useMemo(() => route.parse(params) as ReturnType<R["parse"]>, [route, params]);
}
