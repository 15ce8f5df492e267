import type { Awaitable } from "../core/awaitable.ts";
import { asFields, mapValues, type Fields } from "../core/fields.ts";
import { authorise, reasonsFor, type Authorize } from "../resource/authorize.ts";
import type { Binding } from "../resource/binding.ts";
import type { FinderContext, Intent } from "../resource/finder-types.ts";
import { movedQuery, resolve, type Outcome } from "../resource/resolve.ts";
import { WriteError } from "../resource/write-error.ts";
import { asSelected } from "../resource/write.ts";
import { matchPath } from "../routes/match.ts";
import { readAddress } from "../routes/params.ts";
import type { RawParams } from "../routes/paths.ts";
import { percentDecoded } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import { asOneRequest } from "./memory.ts";

export interface UntypedHandlerOptions {
  readonly authorize?: Authorize;
  readonly origins?: readonly string[];
  readonly notFound?: (request: Request) => Awaitable<Response>;
}

export type Handle = (row: object, request: Request, context: FinderContext) => Awaitable<Response>;

const refusal = (status: 403 | 404) =>
  Response.json({ error: status === 404 ? "Not found" : "Forbidden" }, { status });

const refusedWrite = ({ reason, fields }: WriteError) =>
  reason === "stale"
    ? Response.json({ error: "Conflict", fields }, { status: 409 })
    : Response.json({ error: "Invalid", fields }, { status: 422 });

/** A route handler that is given the row. */
export function handler(
  binding: Binding,
  plan: Plan,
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
    const resolveFor = async (wanted: Intent) =>
      params && resolve(binding, plan, { params, query, intent: wanted });
    const outcome = await resolveFor(intent);
    if (outcome && "movedTo" in outcome) {
      if (!match) return notFound(request);
      const location =
        match.basePath + outcome.movedTo + match.rest + movedQuery(plan, query, outcome.keyQuery);
      return new Response(null, { status: 307, headers: { location } });
    }
    // A URL that leaves a key field out names no one row, which could be forbidden.
    const isNamed = !readAddress(plan, params, query)?.orderBy;
    if (!outcome && intent === "read") return notFound(request);

    const located = {
      names: [request],
      rows: [rowOf(outcome)],
      context: { ...outcome?.context, request },
      findReadable: async () => [isNamed && rowOf(await resolveFor("read"))],
    };
    const { refused } = await authorise(located, authorize ?? (() => true));
    const [reason] = await reasonsFor(located, refused);
    if (reason || !outcome) return reason === "forbidden" ? refusal(403) : notFound(request);
    const { row, context } = outcome;
    Object.assign(binding.sentParams(), context.params);
    try {
      return await handle(await asSelected(binding, row, context), request, context);
    } catch (error) {
      if (!(error instanceof WriteError)) throw error;
      return error.reason === "not-found" ? notFound(request) : refusedWrite(error);
    }
  }

  return async (request: Request, context?: { params?: unknown }) => {
    const params = await context?.params;
    return uncached(await asOneRequest(() => respond(request, params)));
  };
}

const rowOf = (outcome: Outcome) => (outcome && "row" in outcome ? outcome.row : null);

/** The segments as they were sent, so that they are decoded once. Next has decoded its own already. */
function readRequest(plan: Plan, request: Request, given: unknown) {
  const url = new URL(request.url);
  const basePath: string = Object(request).nextUrl?.basePath ?? "";
  const pathname = url.pathname.startsWith(`${basePath}/`)
    ? url.pathname.slice(basePath.length)
    : url.pathname;
  const found = matchPath(plan, pathname);
  const encoded = (value: unknown) =>
    Array.isArray(value) ? value.map(encodeURIComponent) : encodeURIComponent(String(value));
  const isAsSent = found && (given === undefined || agree(found.params, asFields(given)));
  // After a rewrite, or in a handler that lives under another path, only Next's own params are left.
  const params = isAsSent ? found.params : mapValues(asFields(given), encoded);
  const match =
    found && (isAsSent || holdsPlaceholder(asFields(given))) ? { ...found, basePath } : null;
  const isDecodable = Object.values(params)
    .flat()
    .every((text) => percentDecoded(text) !== null);
  return { params: isDecodable ? params : null, query: url.searchParams, match };
}

/** Whether Next read these very segments. A path before its rewrite may fit the pattern by chance. */
function agree(sent: RawParams, given: Fields): boolean {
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
