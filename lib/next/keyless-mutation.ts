import type { Awaitable } from "../core/awaitable.ts";
import { requireAuthorize } from "../resource/authorize.ts";
import type { InputSettings } from "../resource/mutate/input.ts";
import type {
  BoundMutation,
  Failing,
  InputOptions,
  MutationResult,
  Parsed,
} from "../resource/mutate/mutation-types.ts";
import { refreshCurrentPage } from "./caching.ts";
import { mutateInNext } from "./mutations.ts";

interface Context {
  /** As it was sent. It is empty when the mutation was called with no form. */
  readonly form: FormData;
}

interface KeylessAuthorizeOption {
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
export function mutation<
  Returned,
  Input = undefined,
  Data = undefined,
  Reply = undefined,
  Update extends boolean | undefined = undefined,
>(
  options: KeylessAuthorizeOption & InputOptions<Input, Data, Returned, Reply, Update>,
  handler: (data: Parsed<Input, Data, Update>, context: Context & Failing) => Returned,
): BoundMutation<Input, MutationResult<Awaited<Reply>>>;
export function mutation(
  options: KeylessAuthorizeOption & InputSettings,
  handler: (data: unknown, context: never) => unknown,
): object {
  requireAuthorize("mutation", options);
  const authorize = (_: unknown, context: Context) => options.authorize(context);
  // It stands for the row. Being always there, it makes a refusal "forbidden".
  const rows = [{}];
  return async (...args: unknown[]) => {
    const input = args.at(-1) ?? {};
    const context = { form: input instanceof FormData ? input : new FormData() };
    return mutateInNext({ ...options, authorize, skip: [] }, input, {
      locate: async () => ({ names: rows, rows, context, findReadable: async () => rows }),
      run: (_, data, told) => handler(data, told as never),
      refresh: refreshCurrentPage,
    });
  };
}
