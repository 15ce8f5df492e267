import type { Awaitable } from "../../routes/finder-types.ts";
import { refreshCurrentPage } from "../caching.ts";
import { requireAuthorize } from "../form-params.ts";
import type { BoundMutation, Failing, InputOptions, MutationResult } from "./mutation-types.ts";
import { failure, runMutation, type RunOptions } from "./run.ts";

interface Context {
  /** As it was sent. It is empty when the mutation was called with no form. */
  readonly form: FormData;
}

interface Authorizing {
  /** Whether the current user may do this. Anything but `true` gives `"forbidden"`. */
  readonly authorize: (context: Context) => Awaitable<boolean>;
}

/**
 * A mutation that is about no existing record, such as one that creates a tenant. For a record
 * that has a parent, use a mutation of the parent's resource.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 * import { db } from "@/db";
 * import { isEditor } from "@/session";
 *
 * export const createStore = mutation(
 *   { authorize: isEditor, input: z.object({ name: z.string(), slug: z.string() }) },
 *   (data) => db.store.create({ data: { ...data, id: 9 } }),
 * );
 * ```
 */
export function mutation<Returned, Input = undefined, Data = undefined, Reply = undefined>(
  options: Authorizing & InputOptions<Input, Data, Returned, Reply>,
  handler: (data: Data, context: Context & Failing) => Returned,
): BoundMutation<Input, MutationResult<Awaited<Reply>>>;
export function mutation(
  options: Authorizing & RunOptions,
  handler: (data: unknown, context: Context & Failing) => unknown,
): object {
  requireAuthorize("mutation", options);
  return async (...args: unknown[]) => {
    const input = args.at(-1) ?? {};
    const form = input instanceof FormData ? input : new FormData();
    const answer: unknown = await options.authorize({ form });
    if (answer !== true) return failure(options, input, "forbidden");
    return runMutation(options, input, {
      handle: (data, fail) => handler(data, { form, fail }),
      refresh: refreshCurrentPage,
      hasVanished: async () => false,
    });
  };
}
