import { NextResponse, type NextRequest } from "#next/server";
import { asFields } from "../core/fields.ts";
import { statusOfInterrupt } from "./api-responses.ts";
import { GONE_PAGE } from "./gone-page.ts";

/** Next's and its hosts' own paths, which a dynamic segment beside them would take for keys. */
const OWN_PATH = /^\/(_next|_not-found|_vercel|__nextjs[^/]*|\.well-known|\.netlify|cdn-cgi)(\/|$)/;

/** What people put in `public/`. A proxy can't look there, since it may run far from those files. */
const FILE =
  /\.(a?png|avif|bmp|gif|ico|jpe?g|svg|tiff?|webp|css|[cm]?js|map|wasm|json|webmanifest|xml|xsl|txt|md|html?|csv|ics|pdf|docx?|xlsx?|pptx?|zip|gz|eot|otf|ttf|woff2?|mp[34]|m4a|mov|ogg|wav|webm|vtt|glb|gltf|atom|rss)$/i;

/** Any other extension may still be a file's, so no browser should remember its redirect. */
const MAY_BE_FILE = /\.[a-z][a-z\d]*$/i;

/** An answer that depends on who asks must not be kept, least of all by a shared cache. */
const PRIVATE = { "cache-control": "private, no-store" };

const BUILT_IN = "/_not-found";

export function isOwnPath(pathname: string): boolean {
  return OWN_PATH.test(pathname);
}

/** Whether the path is a file's or Next's own, and so is no record's to redirect. */
export function isFilePath(pathname: string): boolean {
  return isOwnPath(pathname) || FILE.test(pathname);
}

/** `nextUrl` takes the base path off, and its clones put it back. */
export function urlAt({ nextUrl }: NextRequest, pathname: string) {
  return Object.assign(nextUrl.clone(), { pathname });
}

/** The app's not-found page with a true 404, which also shows without JavaScript. */
export function notFoundPage(request: NextRequest, page = BUILT_IN): NextResponse {
  // Next fetches a rewrite to any origin but its own. `nextUrl` spells 127.0.0.1 as localhost, and
  // Next does the same to each rewrite whose host is the request's.
  const listening = new URL(process.env.__NEXT_PRIVATE_ORIGIN ?? request.url).hostname;
  const isRespelled =
    request.nextUrl.hostname === "localhost" && /^(127\.|\[::1\])/.test(listening);
  const url = new URL(urlAt(request, page));
  if (isRespelled) url.hostname = request.nextUrl.hostname = listening;
  const answer = page === BUILT_IN ? { status: 404, headers: PRIVATE } : renderedWith(404, request);
  return NextResponse.rewrite(url, answer);
}

/**
 * Under Cache Components a page starts with a stored shell, whose status of 200 replaces the proxy's.
 * Next leaves the shell out only for the agents in `htmlLimitedBots`, so this names one of its defaults.
 */
function renderedWith(status: number, request: NextRequest) {
  const headers = new Headers(request.headers);
  headers.set("user-agent", `${headers.get("user-agent") ?? ""} (as Chrome-Lighthouse)`);
  return { status, headers: PRIVATE, request: { headers } };
}

/** Lets the form's action run, and tells it that its page is gone. */
export function formOfGonePage(request: NextRequest): NextResponse {
  const { pathname, search } = new URL(request.nextUrl);
  const headers = new Headers(request.headers);
  headers.set(GONE_PAGE, pathname + search);
  return NextResponse.next({ request: { headers } });
}

/** For a path that Next would answer with a 500, before any page or handler runs. */
export function undecodable(request: NextRequest, page?: string): NextResponse {
  const isApi =
    request.nextUrl.pathname.startsWith("/api/") ||
    request.headers.get("accept")?.startsWith("application/json");
  return isApi
    ? NextResponse.json({ error: "Not found" }, { status: 404, headers: PRIVATE })
    : notFoundPage(request, page);
}

/** To the one spelling of the path that was asked for. */
export function respelling(request: NextRequest, path: string): NextResponse {
  const url = urlAt(request, path);
  const hidesDot = MAY_BE_FILE.test(request.nextUrl.pathname) && !MAY_BE_FILE.test(path);
  return hidesDot ? temporaryRedirect(url) : NextResponse.redirect(url, 308);
}

/** What a rule's `redirect()`, `notFound()`, `forbidden()` or `unauthorized()` would have the page answer. Any other error is left to the page. */
export function answerOfError(
  request: NextRequest,
  error: unknown,
  page?: string,
): NextResponse | undefined {
  const refusal = statusOfInterrupt(error);
  if (refusal === 404) return notFoundPage(request, page);
  // No path leads to the app's page for these, so the record's own page runs, and is refused again.
  if (refusal) return NextResponse.next(renderedWith(refusal, request));
  const digest = String(asFields(error).digest);
  const [, to, status] = /^NEXT_REDIRECT;\w+;(.*);(\d+);$/s.exec(digest) ?? [];
  if (to === undefined) return undefined;
  const { basePath, href } = request.nextUrl;
  const url = new URL(/^\/(?!\/)/.test(to) ? basePath + to : to, href);
  return status === "308" ? NextResponse.redirect(url, 308) : temporaryRedirect(url);
}

/** A browser keeps a 308 for good, and this not at all. */
export function temporaryRedirect(url: URL): NextResponse {
  return NextResponse.redirect(url, { status: 307, headers: PRIVATE });
}
