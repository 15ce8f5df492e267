import type { NextRequest, NextResponse } from "next/server";
import { respelledBeforeMarks } from "../routes/canonical-path.ts";
import { matchesOf } from "../routes/match.ts";
import { percentDecoded } from "../routes/percent.ts";
import type { AnyRoute } from "../routes/route-types.ts";
import { planOf } from "../routes/route.ts";
import { isFilePath, notFoundPage, respelling } from "./proxy-responses.ts";

/**
 * A proxy that redirects each record's other spellings to its one URL, with the sub-path and query.
 * It makes no lookup, so it suits a proxy that can't reach the database. It returns undefined when it has nothing to do, so the app's own proxy can follow it.
 *
 * @example
 * ```ts
 * import { productRoute } from "@/routes";
 *
 * export const proxy = canonicalProxy([productRoute]);
 * ```
 */
export function canonicalProxy(
  routes: readonly AnyRoute[],
): (request: NextRequest) => NextResponse | undefined {
  const plans = routes.map(planOf);
  return (request) => {
    const { pathname } = request.nextUrl;
    // Next would answer 500 before any page runs.
    if (percentDecoded(pathname) === null)
      return matchesOf(plans, pathname).length ? notFoundPage(request) : undefined;
    const path = isFilePath(pathname) ? null : respelledBeforeMarks(plans, pathname);
    return path ? respelling(request, path) : undefined;
  };
}
