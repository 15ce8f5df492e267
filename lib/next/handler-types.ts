import type { Awaitable } from "../core/awaitable.ts";
import type { Failing, InputOptions, Parsed } from "../resource/mutate/mutation-types.ts";
import type { BodyLimit } from "./request-input.ts";

/** What Next calls for a request. */
export type RouteHandler = (
  request: Request,
  context: { readonly params: Promise<unknown> },
) => Promise<Response>;

/** The options of every handler. */
export interface RequestOptions<Input, Data, Update, Defaults = object>
  extends
    Omit<InputOptions<Input, Data, unknown, unknown, Update, Defaults>, "secret" | "reply">,
    BodyLimit {
  /** Other origins whose pages may write, such as `"https://admin.example.com"`. */
  readonly origins?: readonly string[];
  /** The answer to a miss, in place of a JSON 404. */
  readonly notFound?: (request: Request) => Awaitable<Response>;
}

/** What a handler's function is told of its input. */
export interface WithData<Input, Data, Update> extends Failing {
  /** The output of `input`, read from the body, or from the query string of a read. */
  readonly data: Parsed<Input, Data, Update>;
}
