import { cookies } from "#next/headers";
import { NextResponse, type NextRequest } from "#next/server";
import { withoutBasePath } from "./public-path.ts";

// Reading what the app's own proxy has decided, as Next itself does from these headers.

/** The path and query that the page will get, after which the request has the page's headers too. Null if no page will run. */
export function forwarded(request: NextRequest, own: Response) {
  const { headers } = own;
  const { nextUrl } = request;
  const rewrite = headers.get("x-middleware-rewrite");
  if (rewrite === null && !headers.has("x-middleware-next")) return null;
  const url = new URL(rewrite ?? nextUrl.href);
  if (![nextUrl.host, request.headers.get("host")].includes(url.host)) return null;

  const kept = headers.get("x-middleware-override-headers")?.split(",");
  for (const name of kept ? new Set([...request.headers.keys(), ...kept]) : []) {
    const value = headers.get(`x-middleware-request-${name}`);
    if (value === null) request.headers.delete(name);
    else request.headers.set(name, value);
  }
  for (const { name, value } of cookiesSetBy(own)) request.cookies.set(name, value);
  return {
    pathname: withoutBasePath(url.pathname, nextUrl.basePath),
    searchParams: url.searchParams,
  };
}

/** Next shows the page only those that were set with `response.cookies`. */
function cookiesSetBy({ headers }: Response) {
  if (!headers.has("x-middleware-set-cookie")) return [];
  return new NextResponse(null, { headers }).cookies.getAll();
}

/** `cookies()` keeps what it first read. If the app's proxy has called it, a rule would go by the old session. */
export async function seesOldCookies(own: Response): Promise<boolean> {
  const changed = cookiesSetBy(own);
  // A test has no request to ask.
  const seen = changed.length ? await (async () => cookies())().catch(() => undefined) : undefined;
  return changed.some(({ name, value }) => seen && (seen.get(name)?.value ?? "") !== value);
}

/** An answer in place of the app's, with what that had set: a refreshed session, or headers for the layout. */
export function inPlaceOf({ headers }: Response, answer: NextResponse): NextResponse {
  const rewrite = headers.get("x-middleware-rewrite");
  if (rewrite !== null && answer.headers.has("x-middleware-next")) {
    answer.headers.delete("x-middleware-next");
    answer.headers.set("x-middleware-rewrite", rewrite);
  }
  for (const [name, value] of headers) {
    const isRouting = name === "x-middleware-next" || name === "x-middleware-rewrite";
    if (name === "set-cookie" || (!isRouting && !answer.headers.has(name)))
      answer.headers.append(name, value);
  }
  return answer;
}
