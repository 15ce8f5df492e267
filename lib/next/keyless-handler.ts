import type { Awaitable } from "../core/awaitable.ts";
import type { Failing } from "../resource/mutate/mutation-types.ts";
import { refusalWith } from "./api-responses.ts";
import type { RequestOptions, RouteHandler, WithData } from "./handler-types.ts";
import {
  asRouteHandler,
  purposeOfRequest,
  runWithInput,
  type HandlingOptions,
} from "./handling.ts";

interface RequestAuthorizeOption {
  /** Whether the current user may do this. Every method but GET, HEAD and OPTIONS needs it. Anything but `true` gives 403. */
  readonly authorize?: (context: { readonly request: Request }) => Awaitable<boolean>;
}

/**
 * A route handler that is about no one row, such as that of a list. It answers the refusals of the
 * resources that it calls, as a resource's own handler does.
 *
 * @example
 * ```ts
 * import { products } from "@/resources";
 *
 * export const GET = handler(async (request) => Response.json(await products.list(request)));
 * ```
 */
export function handler(
  handle: (request: Request, context: Failing) => Awaitable<Response>,
): RouteHandler;
/** The same with `authorize`, which every method but GET, HEAD and OPTIONS needs, and with an `input`. */
export function handler<
  Input = undefined,
  Data = undefined,
  Update extends boolean | undefined = undefined,
>(
  options: RequestAuthorizeOption & RequestOptions<Input, Data, Update>,
  handle: (request: Request, context: WithData<Input, Data, Update>) => Awaitable<Response>,
): RouteHandler;
export function handler(...args: unknown[]): RouteHandler {
  const options: RequestAuthorizeOption & HandlingOptions = Object(args.length > 1 ? args[0] : {});
  const handle: (request: Request, context: object) => Awaitable<Response> = Object(args.at(-1));
  const { authorize } = options;
  const located = { names: [], rows: [], context: {}, findReadable: async () => [] };

  return asRouteHandler(options, async (request) => {
    if (!authorize && purposeOfRequest(request) !== "read")
      throw new TypeError(
        `handler: a ${request.method} handler needs { authorize }, to say who may run it.`,
      );
    if (authorize && (await authorize({ request })) !== true) return refusalWith(403);
    return runWithInput(options, request, located, (told) => handle(request, told));
  });
}
