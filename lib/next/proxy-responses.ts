import { NextResponse, type NextRequest } from "#next/server";

/** Next's and its hosts' own paths, which a dynamic segment beside them would take for keys. */
const OWN_PATH = /^\/(_next|_not-found|_vercel|__nextjs[^/]*|\.well-known|\.netlify|cdn-cgi)(\/|$)/;

/** What people put in `public/`. A proxy can't look there, since it may run far from those files. */
const FILE =
  /\.(a?png|avif|bmp|gif|ico|jpe?g|svg|tiff?|webp|css|[cm]?js|map|wasm|json|webmanifest|xml|xsl|txt|md|html?|csv|ics|pdf|docx?|xlsx?|pptx?|zip|gz|eot|otf|ttf|woff2?|mp[34]|m4a|mov|ogg|wav|webm|vtt|glb|gltf|atom|rss)$/i;

/** Whether the path is a file's or Next's own, and so is no record's to redirect. */
export function isFilePath(pathname: string): boolean {
  return OWN_PATH.test(pathname) || FILE.test(pathname);
}

/** `nextUrl` takes the base path off, and its clones put it back. */
export function urlAt({ nextUrl }: NextRequest, pathname: string) {
  return Object.assign(nextUrl.clone(), { pathname });
}

/** The app's not-found page with a true 404, which also shows without JavaScript. */
export function notFoundPage(request: NextRequest): NextResponse {
  const url = urlAt(request, "/_not-found");
  // Next may fetch a rewrite from itself. Behind a proxy that ends TLS, it speaks only plain HTTP.
  if (url.hostname === "localhost" && process.env.NODE_ENV === "production") url.protocol = "http:";
  return NextResponse.rewrite(url, { status: 404 });
}

/** A browser keeps a 308 for good, and this not at all. */
export function temporaryRedirect(url: URL): NextResponse {
  return NextResponse.redirect(url, {
    status: 307,
    headers: { "cache-control": "private, no-store" },
  });
}

export function permanentRedirect(url: URL): NextResponse {
  return NextResponse.redirect(url, 308);
}
