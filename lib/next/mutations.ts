import { authorizeFor, requireAuthorize, type Located } from "../resource/authorize.ts";
import type { Binding } from "../resource/binding.ts";
import { distinctRows } from "../resource/find.ts";
import { readCall } from "../resource/mutate/call.ts";
import { ticksIn } from "../resource/mutate/form.ts";
import { requireUpdate } from "../resource/mutate/input.ts";
import { locateMany, locateOne, type Locating } from "../resource/mutate/locate.ts";
import { mutate, type MutateOptions, type MutationSteps } from "../resource/mutate/mutate.ts";
import { refreshCurrentPage, revalidate, whereAllowed } from "./caching.ts";
import { leaveGonePage } from "./gone-page.ts";
import { asRunning } from "./memory.ts";

export type MutationHandler = (subject: unknown, data: unknown, context: object) => unknown;

type RowMutationOptions = MutateOptions & Locating;

/** The pipeline as a server action. */
export async function mutateInNext(options: MutateOptions, input: unknown, steps: MutationSteps) {
  const refresh: MutationSteps["refresh"] = (...args) => whereAllowed(() => steps.refresh(...args));
  const result = await asRunning({ isWrite: true, isHandler: false }, () =>
    mutate(options, input, { ...steps, refresh }),
  );
  if (input instanceof FormData) await leaveGonePage();
  return result;
}

export function mutations(binding: Binding) {
  const { identity, door, pages } = binding;

  function refresh({ names, rows }: Located, changed: readonly unknown[]): void {
    const params = new Map(rows.map((row, at) => [row, names[at]]));
    const fieldsOf = (row: unknown) =>
      door.fieldsOf(row, identity.fromParam(params.get(row)) ?? {});
    if (changed.length) revalidate(pages, changed.map(fieldsOf));
    else refreshCurrentPage();
  }

  function checked(given: RowMutationOptions): RowMutationOptions {
    const { intent = "write", authorize }: Partial<RowMutationOptions> = given ?? {};
    const options = { ...given, authorize: authorizeFor(door, intent, authorize) };
    requireAuthorize(identity.name, options);
    requireUpdate(identity.name, given);
    return options;
  }

  /** A handler's own writes, such as a create, may meet a taken key too. */
  const explained = (handler: MutationHandler, ...args: Parameters<MutationHandler>) =>
    (async () => handler(...args))().catch(door.explaining);

  return {
    mutation(given: RowMutationOptions, handler: MutationHandler) {
      const options = checked(given);
      return async (...args: unknown[]) => {
        const call = readCall(args);
        return mutateInNext({ ...options, skip: [] }, call.input, {
          locate: () => locateOne(binding, call, options),
          run: ([row], data, context) => explained(handler, row, data, context),
          refresh,
        });
      };
    },

    bulkMutation(given: RowMutationOptions, handler: MutationHandler) {
      const options = checked(given);
      return async (...args: unknown[]) => {
        const call = readCall(args);
        let skipped: unknown[] = [];
        const result = await mutateInNext(options, call.input, {
          locate: () => locateMany(binding, call, options),
          run(rows, data, context, refused) {
            skipped = refused;
            return explained(handler, distinctRows(binding, rows), data, { ...context, skipped });
          },
          refresh,
        });
        if (result.ok) return { ...result, skipped };
        return { ...result, values: { ...result.values, ...ticksIn(identity, call.form) } };
      };
    },
  };
}
