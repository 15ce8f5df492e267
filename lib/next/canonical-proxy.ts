import type { NextRequest, NextResponse } from "next/server";
import { canonicalPath } from "../routes/canonical-path.ts";
import { matchesOf } from "../routes/match.ts";
import { percentDecoded } from "../routes/percent.ts";
import type { AnyRoute } from "../routes/route-types.ts";
import { planOf } from "../routes/route.ts";
import {
  isFilePath,
  notFoundPage,
  permanentRedirect,
  temporaryRedirect,
  urlAt,
} from "./proxy-responses.ts";

/** Any other extension may still be a file's, so no browser should remember its redirect. */
const MAY_BE_FILE = /\.[a-z][a-z\d]*$/i;

/**
 * A proxy that redirects each record's other spellings to its one URL, with the sub-path and query.
 * It returns undefined when it has nothing to do, so the app's own proxy can follow it.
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
    const path = isFilePath(pathname) ? null : canonicalPath(routes, pathname);
    if (!path) return undefined;
    const url = urlAt(request, path);
    const hidesDot = MAY_BE_FILE.test(pathname) && !MAY_BE_FILE.test(path);
    return hidesDot ? temporaryRedirect(url) : permanentRedirect(url);
  };
}
