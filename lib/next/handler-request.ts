import { asFields, mapValues, type Fields } from "../core/fields.ts";
import { correctedPath } from "../resource/own-url.ts";
import { canonicalPathOf } from "../routes/canonical-path.ts";
import { matchPath } from "../routes/match.ts";
import { pathOfParams, type RawParams } from "../routes/paths.ts";
import { percentDecoded } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import { basePath, publicPath, withoutBasePath } from "./public-path.ts";

/** The segments as they were sent, so that they are decoded once. Next has decoded its own already. */
export function readRequest(plan: Plan, request: Request, given: unknown) {
  const url = new URL(request.url);
  const base: string = Object(request).nextUrl?.basePath || basePath();
  const pathname = pathOfRequest(request);
  const found = matchPath(plan, pathname);
  const isAsSent = found && (given === undefined || agree(found.params, asFields(given)));
  // After a rewrite, or in a handler that lives under another path, only Next's own params are left.
  const params = isAsSent ? found.params : mapValues(asFields(given), encodedParam);
  const match = found && (isAsSent || holdsPlaceholder(asFields(given))) ? found : null;
  const isDecodable = Object.values(params)
    .flat()
    .every((text) => percentDecoded(text) !== null);

  /** This handler's URL for another path of its route. Null for a handler that lives under another path. */
  function locationOf(path: string): string | null {
    if (match) return base + path + match.rest;
    const [shown, inner] = [pathname, correctedPath(plan, params, [])];
    const isRewritten = publicPath(shown, inner, inner) !== null;
    const slash = pathname.endsWith("/") ? "/" : "";
    return isRewritten ? base + (publicPath(shown, inner, path) ?? path) + slash : null;
  }

  return {
    params: isDecodable ? params : null,
    query: url.searchParams,
    locationOf,
    /** The same for the key's one spelling, if the request has another. */
    respelled(this: void) {
      const path = isDecodable && canonicalPathOf([plan], pathOfParams(plan, params));
      const location = path && locationOf(path);
      return location && { location, params: matchPath(plan, path)?.params };
    },
  };
}

/** Next takes the base path off the URL that it gives a handler, unless it also names it. */
export function pathOfRequest(request: Request): string {
  return withoutBasePath(new URL(request.url).pathname, Object(request).nextUrl?.basePath ?? "");
}

export function encodedParam(value: unknown): string | string[] {
  return Array.isArray(value) ? value.map(encodeURIComponent) : encodeURIComponent(String(value));
}

/** Whether Next read these very segments. A path before its rewrite may fit the pattern by chance. */
export function agree(sent: RawParams, given: Fields): boolean {
  const decoded = (texts: string | string[]) => [texts].flat().map(percentDecoded).join("/");
  return Object.entries(sent).every(
    ([name, texts]) =>
      Object.hasOwn(given, name) && decoded(texts) === [given[name]].flat().join("/"),
  );
}

/** Next fills in any `[id]` of the request's URL, so there the key `[id]x` has become `[id]xx`. */
function holdsPlaceholder(params: Fields): boolean {
  const text = Object.values(params).join();
  return Object.keys(params).some((name) => text.includes(`${name}]`));
}
