import type { NextFetchEvent, NextRequest, NextResponse } from "next/server";
import { present } from "../core/errors.ts";
import { movedQuery, resolve } from "../resource/resolve.ts";
import { respelledBeforeMarks } from "../routes/canonical-path.ts";
import { matchesOf, type Match } from "../routes/match.ts";
import { percentDecoded } from "../routes/percent.ts";
import { asOneRequest, memory } from "./memory.ts";
import { forwarded, inPlaceOf, seesOldCookies } from "./own-proxy.ts";
import { mayHideStart, pathReader } from "./proxy-matches.ts";
import { kindOfRequest } from "./proxy-requests.ts";
import {
  answerOfError,
  formOfGonePage,
  isOwnPath,
  notFoundPage,
  respelling,
  temporaryRedirect,
  undecodable,
  urlAt,
} from "./proxy-responses.ts";
import { publicPath } from "./public-path.ts";
import { routedOf, type RoutedResource } from "./routed.ts";

interface ProxyOptions {
  /** Who is asking, where the finders' own `viewer` can't run in a proxy. */
  readonly viewer?: (request: NextRequest) => unknown;
  /**
   * The pages, handlers and files whose paths would also fit a record's route, as patterns such as
   * `"/api/[...path]"`. With this list, no other path is taken for a file or a static folder.
   */
  readonly others?: readonly string[];
  /** Gives the path of a page to show with this 404. Without one, it is the app's own not-found page. */
  readonly notFound?: (pathname: string) => string | undefined;
}

const FOUND = "found" as const;

type PathAndQuery = Pick<URL, "pathname" | "searchParams">;

/**
 * A proxy that answers for a page's record before the page starts to stream. A missing one gets a
 * true 404, and one that is moved or spelled otherwise a redirect that keeps the sub-path and query.
 * It gives undefined when the page should answer. Pass it your own proxy's response, if you have
 * one, and it follows that one's rewrite and headers.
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
  { viewer, others, notFound }: ProxyOptions = {},
): (
  request: NextRequest,
  response?: Response | NextFetchEvent,
) => Promise<NextResponse | undefined> {
  const routes = new Map(resources.map(routedOf).map((routed) => [routed.plan, routed]));
  const paths = pathReader([...routes.keys()], others);

  async function lookUp(request: NextRequest, { plan, params }: Match, query: unknown) {
    const routed = present(routes.get(plan));
    if ("opens" in routed) return (await routed.opens(params)) ? FOUND : null;
    const asking = viewer && routed.binding.hasViewer;
    const binding = asking
      ? routed.binding.as(await memory.oncePerRequest([viewer], () => viewer(request)))
      : routed.binding;
    const outcome = await resolve(binding, plan, { params, query, intent: "read" });
    return outcome && "row" in outcome ? FOUND : outcome;
  }

  /** Respell the path, look its record up, and else try it with a first segment that a later rewrite may add. */
  async function answer(
    request: NextRequest,
    { pathname, searchParams }: PathAndQuery,
    own: Response | undefined,
  ) {
    const matches = isOwnPath(pathname) ? [] : paths.matches(pathname);
    const [match] = matches;
    if (!match) return undefined;
    const shown = (path: string) => publicPath(request.nextUrl.pathname, pathname, path);
    const canonical =
      !paths.mayBeFile(pathname) &&
      respelledBeforeMarks(
        matches.map(({ plan }) => plan),
        pathname,
      );
    const respelled = canonical && shown(canonical);
    const isCertain = own !== undefined || !mayHideStart(match.plan);
    if (respelled && isCertain) return respelling(request, respelled);
    const kind = kindOfRequest(request);
    if (!kind || (own && (await seesOldCookies(own)))) return undefined;

    const outcome = await lookUp(request, match, searchParams);
    if (outcome === FOUND) return undefined;
    if (!isCertain && (await opensWithStartHidden(request, pathname, searchParams)))
      return undefined;
    if (kind === "form") return outcome ? undefined : formOfGonePage(request);
    if (respelled) return temporaryRedirect(urlAt(request, respelled));
    // The router shows a page's own 404 well. But a page that is given only `params` can't keep the query.
    if (!outcome)
      return kind !== "page" || paths.mayBeFile(pathname)
        ? undefined
        : notFoundPage(request, notFound?.(pathname));

    const path = outcome.movedTo + match.rest;
    const search = movedQuery(match.plan, request.nextUrl.searchParams, outcome.keyQuery);
    return temporaryRedirect(Object.assign(urlAt(request, shown(path) ?? path), { search }));
  }

  async function opensWithStartHidden(request: NextRequest, pathname: string, query: unknown) {
    const longer = `/hidden${pathname}`;
    const [match] = paths.matches(longer).filter(({ plan }) => mayHideStart(plan));
    // It names a static folder, then.
    if (!match) return matchesOf([...routes.keys()].filter(mayHideStart), longer).length > 0;
    return (await lookUp(request, match, query)) !== null;
  }

  return async (request, response) => {
    const own = response instanceof Response ? response : undefined;
    const asked = own ? forwarded(request, own) : request.nextUrl;
    if (!asked) return undefined;
    const answered =
      percentDecoded(asked.pathname) === null
        ? undecodable(request, notFound?.(asked.pathname))
        : await asOneRequest(() => answer(request, asked, own)).catch((error: unknown) =>
            kindOfRequest(request) === "page"
              ? answerOfError(request, error, notFound?.(asked.pathname))
              : undefined,
          );
    return own && answered ? inPlaceOf(own, answered) : answered;
  };
}
