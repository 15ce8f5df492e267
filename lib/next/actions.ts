import { notFound } from "#next/navigation";
import { authorise, requireAuthorize, type Authorize } from "../resource/authorize.ts";
import type { Binding } from "../resource/binding.ts";
import { TooManyKeysError } from "../resource/errors.ts";
import { DEFAULT_LIMIT, distinctRows } from "../resource/find.ts";
import { locateMany, locateOne } from "../resource/mutate/locate.ts";
import { asOneRequest } from "./memory.ts";

// The deprecated actions. They locate and authorise as a mutation does, and a refusal is a 404.

type Options = { readonly authorize: Authorize; readonly limit?: number };
type Handler = (...args: unknown[]) => unknown;

export function actions(binding: Binding) {
  const { name } = binding.identity;

  /** Its arguments are `[key?, previous?, form?]`. One that is called from an event handler has no form. */
  const actionOf = (kind: "one" | "state" | "bulk") => (options: Options, handler: Handler) => {
    requireAuthorize(name, options);
    const { limit = DEFAULT_LIMIT } = options;

    async function run(args: unknown[]) {
      const form = args.at(-1) instanceof FormData ? (args.pop() as FormData) : new FormData();
      const previous = kind === "state" ? [args.pop()] : [];
      if (kind !== "bulk" && args.length > 1) notFound();
      const call = { key: args.length ? { value: args[0] } : undefined, input: form, form };

      const located = await (kind === "bulk"
        ? locateMany(binding, call, { limit })
        : locateOne(binding, call));
      if ("reason" in located)
        throw located.reason === "too-many" ? new TooManyKeysError(name, limit) : notFound();
      const { allowed, refused } = await authorise(located, options.authorize);
      if (refused.length) notFound();
      const subject = kind === "bulk" ? distinctRows(binding, allowed) : allowed[0];
      return handler(subject, ...previous, form, located.context);
    }
    return async (...args: unknown[]) => asOneRequest(() => run(args));
  };

  return { action: actionOf("one"), stateAction: actionOf("state"), bulkAction: actionOf("bulk") };
}
