import { asFields } from "../core/fields.ts";
import { messagesOf, type Problem } from "../resource/mutate/failures.ts";
import type { FailureCode } from "../resource/mutate/mutation-types.ts";

// The answers of a route handler that does not reach, or does not finish, the app's function.

const STATUS_TEXTS = {
  400: "Bad request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not found",
  409: "Conflict",
  413: "Too large",
  415: "Unsupported media type",
  422: "Invalid",
};

type RefusalStatus = keyof typeof STATUS_TEXTS;

/** The request itself is at fault, before any value in it is. A handler turns this into its answer. */
export class BadRequest extends Error {
  readonly status: RefusalStatus;
  readonly code: FailureCode;
  readonly field: string;

  constructor(status: RefusalStatus, code: FailureCode, message: string, field = "$form") {
    super(message);
    this.status = status;
    this.code = code;
    this.field = field;
  }
}

export function refusalWith(status: RefusalStatus, details?: object): Response {
  return Response.json({ error: STATUS_TEXTS[status], ...details }, { status });
}

const CONFLICTS: readonly FailureCode[] = ["taken", "in-use", "stale"];

export function responseToProblem(problem: Problem, index?: number): Response {
  const status = CONFLICTS.includes(problem.code ?? problem.reason) ? 409 : 422;
  return refusalWith(status, { ...messagesOf(problem), index });
}

export function responseToBadRequest({ status, code, message, field }: BadRequest): Response {
  return refusalWith(
    status,
    messagesOf({ reason: "invalid", code, errors: { [field]: [message] } }),
  );
}

/** The status of Next's `notFound()`, `forbidden()` or `unauthorized()`, if this is the error of one. */
export function statusOfInterrupt(error: unknown): 401 | 403 | 404 | undefined {
  const statuses = [401, 403, 404] as const;
  return statuses.find((status) => asFields(error).digest === `NEXT_HTTP_ERROR_FALLBACK;${status}`);
}

/** The answer depends on who asks, so no shared cache may keep it unless the handler says so. */
export function uncached(response: Response): Response {
  if (response.headers.has("cache-control")) return response;
  // The headers of a redirect or of a fetched response can't be changed.
  const copy = new Response(response.body, response);
  copy.headers.set("cache-control", "private, no-store");
  return copy;
}
