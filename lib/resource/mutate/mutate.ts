import { authorise, reasonsFor, type Authorize, type Located, type Refusal } from "../authorize.ts";
import { isUnsentSegment } from "../segments.ts";
import { amongInputs, failing, failure, meaningOf, type Blamed, type Problem } from "./failures.ts";
import { parseInput, type InputSettings } from "./input.ts";

export interface MutateOptions extends InputSettings {
  readonly authorize: Authorize;
  readonly skip?: readonly Refusal[];
  readonly reply?: (result: unknown) => unknown;
}

/** What differs between a mutation of one row, of several, of none and of a signed link. */
export interface MutationSteps {
  locate(): Promise<Located | Problem>;
  run(rows: unknown[], data: unknown, context: object, skipped: unknown[]): unknown;
  /** Called once something may have changed. */
  refresh(located: Located, rows: readonly unknown[]): void;
}

/** Every mutation: locate, authorise, parse, run, refresh. */
export async function mutate(options: MutateOptions, input: unknown, steps: MutationSteps) {
  const located = await steps.locate();
  if ("reason" in located) return failure(options, input, located);
  try {
    return await mutateLocated(options, input, steps, located);
  } catch (error) {
    // `authorize`, the handler or one of its writes needed a segment that the form left out.
    if (isUnsentSegment(error, located.unsent))
      return failure(options, input, { reason: "not-found" });
    throw error;
  }
}

async function mutateLocated(
  options: MutateOptions,
  input: unknown,
  steps: MutationSteps,
  located: Located,
) {
  const { allowed, refused } = await authorise(located, options.authorize);
  const reason = (await reasonsFor(located, refused)).find((one) => !options.skip?.includes(one));
  if (reason) return failure(options, input, { reason });

  const parsed = await parseInput(options, input);
  if (!parsed.ok) return failure(options, input, { reason: "invalid", errors: parsed.errors });

  let result: unknown;
  try {
    result = await steps.run(allowed, parsed.data, { ...located.context, fail: failing }, refused);
  } catch (error) {
    const blamed: Blamed = (fields) => amongInputs(fields, [input, parsed.data]);
    const problem = await meaningOf(error, blamed, located, allowed);
    if (problem) return failure(options, input, problem);
    // A redirect is thrown too, and any error may follow a write.
    steps.refresh(located, allowed);
    throw error;
  }

  steps.refresh(located, allowed);
  return { ok: true, data: await options.reply?.(result) } as const;
}
