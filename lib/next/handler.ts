import type { Awaitable } from "../core/awaitable.ts";
import type { FinderContext, Purpose } from "../finder/finder-types.ts";
import { WriteError } from "../finder/write-error.ts";
import { authorise, authorizeFor, reasonsFor, type Authorize } from "../resource/authorize.ts";
import type { Binding } from "../resource/binding.ts";
import { movedQuery, resolve, type Outcome } from "../resource/resolve.ts";
import { asSelected } from "../resource/write.ts";
import { readAddress } from "../routes/params.ts";
import type { Plan } from "../routes/plan.ts";
import { readRequest } from "./handler-request.ts";
import { asRunning } from "./memory.ts";

export interface UntypedHandlerOptions {
  readonly authorize?: Authorize;
  readonly origins?: readonly string[];
  readonly notFound?: (request: Request) => Awaitable<Response>;
}

export type Handle = (row: object, request: Request, context: FinderContext) => Awaitable<Response>;

const PURPOSES = new Map<string, Purpose>([
  ["GET", "read"],
  ["HEAD", "read"],
  ["OPTIONS", "read"],
  ["PUT", "update"],
  ["PATCH", "update"],
  ["DELETE", "delete"],
]);

const purposeOfRequest = ({ method }: Request) => PURPOSES.get(method) ?? "write";

const refusal = (status: 403 | 404) =>
  Response.json({ error: status === 404 ? "Not found" : "Forbidden" }, { status });

const redirection = (status: 307 | 308, location: string) =>
  new Response(null, { status, headers: { location } });

const refusedWrite = ({ reason, code, fields, index }: WriteError) =>
  reason === "invalid" && code !== "in-use"
    ? Response.json({ error: "Invalid", fields, index }, { status: 422 })
    : Response.json({ error: "Conflict", fields, index }, { status: 409 });

/** A route handler that is given the row. */
export function handler(
  binding: Binding,
  plan: Plan,
  options: UntypedHandlerOptions,
  handle: Handle,
) {
  const { origins = [], notFound = () => refusal(404) } = options;

  async function respond(request: Request, givenParams: unknown): Promise<Response> {
    const intent = purposeOfRequest(request);
    const authorize = authorizeFor(binding.door, intent, options.authorize);
    if (intent !== "read") {
      if (!authorize)
        throw new TypeError(
          `${plan.identity.name}: a ${request.method} handler needs { authorize }, to say who may run it.`,
        );
      if (isFromAnotherOrigin(request, origins)) return refusal(403);
    }
    const { params, query, locationOf, respelled } = readRequest(plan, request, givenParams);
    const resolveFor = async (wanted: Purpose) =>
      params && resolve(binding, plan, { params, query, intent: wanted });
    const outcome = await resolveFor(intent);
    if (outcome && "movedTo" in outcome) {
      const location = locationOf(outcome.movedTo);
      return location
        ? redirection(307, location + movedQuery(plan, query, outcome.keyQuery))
        : notFound(request);
    }
    const address = readAddress(plan, params, query);
    // A URL that leaves a key field out names no one row, which could be forbidden.
    const isNamed = !address?.orderBy;
    if (!outcome && intent === "read") {
      // A key that could be read has been looked up, whatever its spelling.
      const other = !address && respelled();
      return other && (await resolve(binding, plan, { params: other.params, query, intent }))
        ? redirection(308, other.location + movedQuery(plan, query))
        : notFound(request);
    }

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
    const running = { isWrite: purposeOfRequest(request) !== "read", isHandler: true };
    return uncached(await asRunning(running, () => respond(request, params)));
  };
}

const rowOf = (outcome: Outcome) => (outcome && "row" in outcome ? outcome.row : null);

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
