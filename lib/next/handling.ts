import type { Awaitable } from "../core/awaitable.ts";
import { asFields } from "../core/fields.ts";
import type { Purpose } from "../finder/finder-types.ts";
import { WriteError } from "../finder/write-error.ts";
import type { Located } from "../resource/authorize.ts";
import { amongInputs, failing, meaningOf, type Blamed } from "../resource/mutate/failures.ts";
import { parseInput, type InputSettings } from "../resource/mutate/input.ts";
import type { Failing } from "../resource/mutate/mutation-types.ts";
import {
  BadRequest,
  refusalWith,
  responseToBadRequest,
  responseToProblem,
  statusOfInterrupt,
  uncached,
} from "./api-responses.ts";
import { asRunning } from "./memory.ts";
import { inputOfRequest, type BodyLimit } from "./request-input.ts";

// What every route handler does, with a row or without one.

export interface HandlingOptions extends InputSettings, BodyLimit {
  readonly origins?: readonly string[];
  readonly notFound?: (request: Request) => Awaitable<Response>;
}

const PURPOSES = new Map<string, Purpose>([
  ["GET", "read"],
  ["HEAD", "read"],
  ["OPTIONS", "read"],
  ["PUT", "update"],
  ["PATCH", "update"],
  ["DELETE", "delete"],
]);

export const purposeOfRequest = ({ method }: Request) => PURPOSES.get(method) ?? "write";

export async function answerToMiss(
  { notFound }: HandlingOptions,
  request: Request,
): Promise<Response> {
  return notFound ? notFound(request) : refusalWith(404);
}

/** The function that Next calls. It refuses a write from another origin, and answers Next's interrupts as JSON. */
export function asRouteHandler(
  options: HandlingOptions,
  respond: (request: Request, params: unknown) => Promise<Response>,
) {
  async function answer(request: Request, params: unknown): Promise<Response> {
    try {
      return await respond(request, params);
    } catch (error) {
      if (error instanceof BadRequest) return responseToBadRequest(error);
      const status = statusOfInterrupt(error);
      if (!status) throw error;
      return status === 404 ? answerToMiss(options, request) : refusalWith(status);
    }
  }
  return async (request: Request, context?: { params?: unknown }) => {
    const params = await context?.params;
    const isWrite = purposeOfRequest(request) !== "read";
    if (isWrite && isFromAnotherOrigin(request, options.origins ?? []))
      return uncached(refusalWith(403));
    const running = { isWrite, isHandler: true, ...(context && { params: asFields(params) }) };
    return uncached(await asRunning(running, () => answer(request, params)));
  };
}

/** Reads the input, runs the app's function, and answers a refusal as a form would show it. */
export async function runWithInput(
  options: HandlingOptions,
  request: Request,
  located: Located,
  run: (told: { readonly data: unknown } & Failing) => Awaitable<Response>,
): Promise<Response> {
  const input =
    options.input && (await inputOfRequest(request, purposeOfRequest(request) === "read", options));
  const parsed = await parseInput(options, input);
  if (!parsed.ok) return responseToProblem({ reason: "invalid", errors: parsed.errors });
  try {
    return await run({ data: parsed.data, fail: failing });
  } catch (error) {
    // A form can show only its own fields. A client is told the columns if it sent none of them.
    const blamed: Blamed = (fields) => {
      const sent = amongInputs(fields, [input, parsed.data]);
      return sent.length ? sent : fields;
    };
    const problem = await meaningOf(error, blamed, located, [...located.rows]);
    if (!problem) throw error;
    if (problem.reason === "not-found") return answerToMiss(options, request);
    return responseToProblem(problem, error instanceof WriteError ? error.index : undefined);
  }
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
