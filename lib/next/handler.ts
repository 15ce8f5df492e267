import type { Awaitable } from "../core/awaitable.ts";
import type { FinderContext, Purpose } from "../finder/finder-types.ts";
import { authorise, authorizeFor, reasonsFor, type Authorize } from "../resource/authorize.ts";
import type { Binding } from "../resource/binding.ts";
import { requireUpdate } from "../resource/mutate/input.ts";
import { movedQuery, resolve, type Outcome } from "../resource/resolve.ts";
import { asSelected } from "../resource/write.ts";
import { readAddress } from "../routes/params.ts";
import type { Plan } from "../routes/plan.ts";
import { refusalWith } from "./api-responses.ts";
import { readRequest } from "./handler-request.ts";
import {
  answerToMiss,
  asRouteHandler,
  purposeOfRequest,
  runWithInput,
  type HandlingOptions,
} from "./handling.ts";

export interface UntypedHandlerOptions extends HandlingOptions {
  readonly authorize?: Authorize;
}

export type Handle = (row: object, request: Request, context: FinderContext) => Awaitable<Response>;

const redirection = (status: 307 | 308, location: string) =>
  new Response(null, { status, headers: { location } });

/** A route handler that is given the row. */
export function handlerOfRow(
  binding: Binding,
  plan: Plan,
  options: UntypedHandlerOptions,
  handle: Handle,
) {
  requireUpdate(plan.identity.name, options);
  const notFound = (request: Request) => answerToMiss(options, request);

  async function respond(request: Request, givenParams: unknown): Promise<Response> {
    const intent = purposeOfRequest(request);
    const authorize = authorizeFor(binding.door, intent, options.authorize);
    if (intent !== "read" && !authorize)
      throw new TypeError(
        `${plan.identity.name}: a ${request.method} handler needs { authorize }, to say who may run it.`,
      );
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
      model: plan.identity.name,
      names: [request],
      rows: [rowOf(outcome)],
      context: { ...outcome?.context, request },
      findReadable: async () => [isNamed && rowOf(await resolveFor("read"))],
    };
    const { refused } = await authorise(located, authorize ?? (() => true));
    const [reason] = await reasonsFor(located, refused);
    if (reason || !outcome) return reason === "forbidden" ? refusalWith(403) : notFound(request);
    const { row, context } = outcome;
    Object.assign(binding.sentParams(), context.params);
    const selected = await asSelected(binding, row, context);
    return runWithInput(options, request, located, async (told) => {
      try {
        return await handle(selected, request, { ...context, ...told });
      } catch (error) {
        return binding.door.explaining(error);
      }
    });
  }

  return asRouteHandler(options, respond);
}

const rowOf = (outcome: Outcome) => (outcome && "row" in outcome ? outcome.row : null);
