import type { Purpose } from "../finder/finder-types.ts";
import { unfilteredRow } from "../finder/unfiltered-rows.ts";
import type { Door } from "./door/door.ts";
import type { FailureReason } from "./mutate/mutation-types.ts";

/** What a request names, once it has been looked up. */
export interface Located<Name = unknown> {
  /** The name of the rows' identity, if there are rows. */
  readonly model?: string;
  /** Params, a token or a URL. */
  readonly names: readonly Name[];
  /** One entry for each name, with null for a miss. */
  readonly rows: readonly unknown[];
  /** What `authorize` and the handler are told. */
  readonly context: object;
  /** The route's segments outside the key that the form did not send. */
  readonly unsent?: readonly string[];
  /** The same lookup, under the rule for reads. */
  findReadable(this: void, names: readonly Name[]): Promise<readonly unknown[]>;
}

export type Refusal = Extract<FailureReason, "not-found" | "forbidden">;

export type Authorize = (row: never, context: never) => unknown;

/** The rows that `authorize` allows, and the names of the others. Anything but `true` is a refusal. */
export async function authorise<Name>(
  { names, rows, context }: Located<Name>,
  authorize: Authorize,
) {
  const allowed = new Set<unknown>();
  for (const row of new Set(rows)) {
    const whole = await unfilteredRow(row);
    if (whole && (await authorize(whole as never, context as never)) === true) allowed.add(row);
  }
  return { allowed: [...allowed], refused: names.filter((_, at) => !allowed.has(rows[at])) };
}

/** Only a row that the user may read is said to be forbidden. */
export async function reasonsFor<Name>(located: Located<Name>, refused: readonly Name[]) {
  const readable = refused.length ? await located.findReadable(refused) : [];
  return readable.map((row): Refusal => (row ? "forbidden" : "not-found"));
}

export function requireAuthorize(
  name: string,
  options: { readonly authorize?: unknown } | undefined,
): asserts options is { readonly authorize: Authorize } {
  if (typeof options?.authorize === "function") return;
  throw new TypeError(`${name}: an action needs { authorize }, to say who may run it.`);
}

/** The app's `authorize`. It may be left out where the rule that finds the row says who may write it. */
export function authorizeFor(
  { statesRule }: Door,
  purpose: Purpose,
  authorize: Authorize | undefined,
): Authorize | undefined {
  const isRuled = authorize === undefined && purpose !== "read" && statesRule(purpose);
  return isRuled ? () => true : authorize;
}
