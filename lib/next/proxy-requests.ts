import type { NextRequest } from "next/server";

/**
 * What a request is to the proxy: a page that the browser will show, a form that is sent without
 * JavaScript, or a link with a query that Next's router follows. It is undefined for any other.
 */
export function kindOfRequest({ method, headers, nextUrl }: NextRequest) {
  // Next hides some of its own headers from a proxy, so those of the browser are asked as well.
  const isRouter = ["rsc", "next-url", "next-action"].some((name) => headers.has(name));
  const isPage = !isRouter && ["document", "iframe", null].includes(headers.get("sec-fetch-dest"));
  if (method === "POST")
    return isPage && headers.get("accept")?.startsWith("text/html") ? "form" : undefined;
  if (method !== "GET" && method !== "HEAD") return undefined;
  if (isPage) return "page";
  return isRouter && nextUrl.search ? "link with a query" : undefined;
}
