import type { NextRequest, NextResponse } from "next/server";
import { present } from "../core/errors.ts";
import { movedQuery, resolve } from "../resource/resolve.ts";
import { canonicalPathOf } from "../routes/canonical-path.ts";
import { matchesOf, type Match } from "../routes/match.ts";
import { decodedSegment, percentDecoded } from "../routes/percent.ts";
import { isFilePath, notFoundPage, temporaryRedirect, urlAt } from "./proxy-responses.ts";
import { routedBindingOf, type RoutedResource } from "./routed.ts";

/**
 * A proxy that looks a page's record up before the page starts to stream. A missing one then gets a
 * true 404, and a moved one a true redirect that keeps the sub-path and query. It gives undefined
 * when it has nothing to do, as for a prefetch or an action, so the app's own proxy can follow it.
 *
 * @example
 * ```ts
 * import { products } from "@/resources";
 *
 * export const proxy = resourceProxy([products]);
 * ```
 */
export function resourceProxy(
  resources: readonly RoutedResource[],
): (request: NextRequest) => Promise<NextResponse | undefined> {
  const bindings = new Map(
    resources.map((one) => {
      const routed = routedBindingOf(one);
      if (routed) return [routed.plan, routed.binding];
      throw new TypeError(
        "resourceProxy: one of these resources has no route, and so no URL to look up.",
      );
    }),
  );

  return async (request) => {
    const { pathname, searchParams: query } = request.nextUrl;
    const match =
      isDocument(request) &&
      matchesOf([...bindings.keys()], pathname).find((one) => !namesFolder(one));
    if (!match) return undefined;
    if (percentDecoded(pathname) === null) return notFoundPage(request);

    const { plan, params, rest } = match;
    const outcome = await resolve(present(bindings.get(plan)), plan, {
      params,
      query,
      intent: "read",
    });
    if (outcome && "row" in outcome) return undefined;
    // A file in `public/` is no record, and Next's own answer to a missing one is a 404 too.
    if (!outcome && isFilePath(pathname)) return undefined;

    const path = outcome ? outcome.movedTo + rest : canonicalPathOf([plan], pathname);
    if (!path) return notFoundPage(request);
    return temporaryRedirect(
      Object.assign(urlAt(request, path), { search: movedQuery(plan, query, outcome?.keyQuery) }),
    );
  };
}

/** `/products/new` is a page of its own, under the record above it. */
function namesFolder({ plan, params }: Match): boolean {
  return plan.segments.some(({ name, reserved }) =>
    reserved?.includes(decodedSegment([params[name]].flat()[0] ?? "")),
  );
}

/** Next hides some of its own headers from a proxy, so those of the browser are asked as well. */
function isDocument({ method, headers }: NextRequest): boolean {
  const isRouter = ["rsc", "next-url", "next-router-prefetch"].some((name) => headers.has(name));
  const isPrefetch = ["purpose", "sec-purpose"].some((name) =>
    headers.get(name)?.includes("prefetch"),
  );
  const isPage = ["document", "iframe", null].includes(headers.get("sec-fetch-dest"));
  return (method === "GET" || method === "HEAD") && isPage && !isRouter && !isPrefetch;
}
