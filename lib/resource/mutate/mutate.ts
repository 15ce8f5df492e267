import { authorise, reasonsFor, type Authorize, type Located, type Refusal } from "../authorize.ts";
import { failing, failure, meaningOf, type Problem } from "./failures.ts";
import { parseInput, type InputSettings } from "./input.ts";

export interface MutateOptions extends InputSettings {
  readonly authorize: Authorize;
  readonly skip?: readonly Refusal[];
  readonly reply?: (result: unknown) => unknown;
}

/** What differs between a mutation of one row, of several, of none and of a signed link. */
export interface Steps {
  locate(): Promise<Located | Problem>;
  run(rows: unknown[], data: unknown, context: object, skipped: unknown[]): unknown;
  /** Called once something may have changed. */
  refresh(located: Located, rows: readonly unknown[]): void;
  /** Whether an error is the framework's way to leave a handler that has done its work. */
  isRedirect(error: unknown): boolean;
}

/** Every mutation: locate, authorise, parse, run, refresh. */
export async function mutate(options: MutateOptions, input: unknown, steps: Steps) {
  const located = await steps.locate();
  if ("reason" in located) return failure(options, input, located);

  const { allowed, refused } = await authorise(located, options.authorize);
  const reason = (await reasonsFor(located, refused)).find((one) => !options.skip?.includes(one));
  if (reason) return failure(options, input, { reason });

  const parsed = await parseInput(options, input);
  if (!parsed.ok) return failure(options, input, { reason: "invalid", errors: parsed.errors });

  let result: unknown;
  try {
    result = await steps.run(allowed, parsed.data, { ...located.context, fail: failing }, refused);
  } catch (error) {
    if (steps.isRedirect(error)) steps.refresh(located, allowed);
    return failure(options, input, await meaningOf(error, [input, parsed.data], located, allowed));
  }

  steps.refresh(located, allowed);
  return { ok: true, data: await options.reply?.(result) } as const;
}
