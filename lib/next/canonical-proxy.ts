import { NextResponse, type NextRequest } from "next/server";
import { canonicalPath, matchingPlans } from "../routes/canonical-path.ts";
import { percentDecoded } from "../routes/percent.ts";
import type { AnyRoute } from "../routes/route-types.ts";

/** Next's own files, which a dynamic segment beside them would take for loosely spelled keys. */
const OWN_FILES =
  /^\/(_next|__nextjs[^/]*|\.well-known)(\/|$)|\/(favicon\.ico|robots\.txt|sitemap\.xml|manifest\.(json|webmanifest)|(icon|apple-icon|opengraph-image|twitter-image)\d?(-\w+)?\.\w+)$/;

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
  return ({ nextUrl }) => {
    // `nextUrl` takes the base path off, and its clones put it back.
    const { pathname } = nextUrl;
    if (OWN_FILES.test(pathname)) return undefined;
    const at = (path: string) => Object.assign(nextUrl.clone(), { pathname: path });

    // Next would answer 500 before any page runs.
    if (percentDecoded(pathname) === null && matchingPlans(routes, pathname).length) {
      return NextResponse.rewrite(at("/_not-found"), { status: 404 });
    }
    const path = canonicalPath(routes, pathname);
    return path ? NextResponse.redirect(at(path), 308) : undefined;
  };
}
