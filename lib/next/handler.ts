import { asFields, mapValues, type Fields } from "../core/fields.ts";
import type { Awaitable, FinderContext } from "../routes/finder-types.ts";
import { matchPath } from "../routes/match.ts";
import { readAddress, readOutside } from "../routes/params.ts";
import { percentDecoded } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import type { Records } from "./records.ts";
import { movedQuery, type Resolve } from "./resolve.ts";

export interface UntypedHandlerOptions {
  readonly authorize?: (row: object, context: FinderContext & { request: Request }) => unknown;
  readonly origins?: readonly string[];
  readonly notFound?: (request: Request) => Awaitable<Response>;
}

export type Handle = (row: object, request: Request, context: FinderContext) => Awaitable<Response>;

const refusal = (status: 403 | 404) =>
  Response.json({ error: status === 404 ? "Not found" : "Forbidden" }, { status });

/** A route handler that is given the row. */
export function handler(
  records: Records,
  plan: Plan,
  resolve: Resolve,
  options: UntypedHandlerOptions,
  handle: Handle,
) {
  const { authorize, origins = [], notFound = () => refusal(404) } = options;

  async function respond(request: Request, givenParams: unknown): Promise<Response> {
    const intent = request.method === "GET" || request.method === "HEAD" ? "read" : "write";
    if (intent === "write") {
      if (!authorize)
        throw new TypeError(
          `${plan.identity.name}: a ${request.method} handler needs { authorize }, to say who may run it.`,
        );
      if (isFromAnotherOrigin(request, origins)) return refusal(403);
    }
    const { params, query, match } = readRequest(plan, request, givenParams);
    const outcome = params && (await resolve({ params, query, intent }));
    /** Only a row that the user may read is said to be forbidden. */
    const refuse = async () => {
      const readable = params && (await resolve({ params, query, intent: "read" }));
      const isNamed = !readAddress(plan, params, query)?.orderBy;
      return readable && "row" in readable && isNamed ? refusal(403) : notFound(request);
    };

    if (!outcome) return intent === "write" ? refuse() : notFound(request);
    if ("movedTo" in outcome) {
      if (!match) return notFound(request);
      const location =
        match.basePath + outcome.movedTo + match.rest + movedQuery(plan, query, outcome.keyQuery);
      return new Response(null, { status: 307, headers: { location } });
    }
    const context = { params: readOutside(plan, params) ?? {}, intent } as const;
    if (authorize && (await authorize(outcome.row, { ...context, request })) !== true)
      return refuse();
    const row = (await records.lookups.asSelected?.(asFields(outcome.row))) ?? outcome.row;
    return handle(row, request, context);
  }

  return async (request: Request, context?: { params?: unknown }) =>
    uncached(await respond(request, await context?.params));
}

/** The segments as they were sent, so that they are decoded once. Next has decoded its own already. */
function readRequest(plan: Plan, request: Request, given: unknown) {
  const url = new URL(request.url);
  const basePath: string = Object(request).nextUrl?.basePath ?? "";
  const pathname = url.pathname.startsWith(`${basePath}/`)
    ? url.pathname.slice(basePath.length)
    : url.pathname;
  const found = matchPath(plan, pathname);
  const hasSameNames =
    given === undefined || plan.segments.every(({ name }) => Object.hasOwn(asFields(given), name));
  // After a rewrite, or in a handler that lives under another path, only Next's own params are left.
  const match = found && hasSameNames ? { ...found, basePath } : null;
  const encoded = (value: unknown) =>
    Array.isArray(value) ? value.map(encodeURIComponent) : encodeURIComponent(String(value));
  const params =
    match && !holdsPlaceholder(asFields(given))
      ? match.params
      : mapValues(asFields(given), encoded);
  const isDecodable = Object.values(params)
    .flat()
    .every((text) => percentDecoded(text) !== null);
  return { params: isDecodable ? params : null, query: url.searchParams, match };
}

/** Next fills in any `[id]` of the request's URL, so there the key `[id]x` has become `[id]xx`. */
function holdsPlaceholder(params: Fields): boolean {
  const text = Object.values(params).join();
  return Object.keys(params).some((name) => text.includes(`${name}]`));
}

/** Only a browser sends these headers, and only a browser adds the user's cookies unasked. */
function isFromAnotherOrigin({ headers, url }: Request, allowed: readonly string[]): boolean {
  const [origin, site] = [headers.get("origin"), headers.get("sec-fetch-site")];
  if (origin !== null && allowed.includes(origin)) return false;
  if (site !== null) return site !== "same-origin" && site !== "none";
  if (origin === null) return false;
  const host =
    headers.get("x-forwarded-host")?.split(",")[0]?.trim() ??
    headers.get("host") ??
    new URL(url).host;
  return !URL.canParse(origin) || new URL(origin).host !== host;
}

/** The answer depends on who asks, so no shared cache may keep it unless the handler says so. */
function uncached(response: Response): Response {
  if (response.headers.has("cache-control")) return response;
  // The headers of a redirect or of a fetched response can't be changed.
  const copy = new Response(response.body, response);
  copy.headers.set("cache-control", "private, no-store");
  return copy;
}
