import type { Awaitable } from "../core/awaitable.ts";
import type { Fields } from "../core/fields.ts";
import type { AnyIdentity, KeyOf, KeySource } from "../core/identity-types.ts";
import { identity as declareIdentity, untyped } from "../core/identity.ts";
import { string } from "../core/kinds/text.ts";
import type { Handler } from "../next/mutations.ts";
import { readProps } from "../next/page-props.ts";
import type {
  Failing,
  InputOptions,
  Mutation,
  MutationResult,
} from "../resource/mutate/mutation-types.ts";
import { writePath } from "../routes/paths.ts";
import { parsePattern, patternError } from "../routes/pattern.ts";
import { queryAndHash } from "../routes/percent.ts";
import { planRoute } from "../routes/plan.ts";
import type { PathOf, PathOptions, SegmentName } from "../routes/route-types.ts";
import type { SignedMutationOptions } from "./mutation.ts";
import type { StateValue } from "./state.ts";
import { tokens, type SignerOptions } from "./tokens.ts";

// Next is imported only when a page or a mutation runs, so that a script or a worker can sign links.

/** The third argument of `signedResource`. */
export interface SignedResourceOptions<I extends AnyIdentity, Row> extends SignerOptions {
  /** Called only with a key that this app has signed. */
  readonly find: (key: KeyOf<I>) => Awaitable<Row | null | undefined>;
  /** When this changes, the row's earlier links stop working. `false` says that nothing spends them. */
  readonly state: false | ((row: NoInfer<Row>) => StateValue);
}

/** `"expired"` is said only of a link that would otherwise have worked. */
export type SignedCheck<Row> =
  | { readonly ok: true; readonly row: Row }
  | { readonly ok: false; readonly reason: "expired" | "invalid" };

/** A page that is reached by a link which is itself the permission. */
export interface SignedResource<Pattern extends string, Row, Source = Row> {
  /** A new link to the row. Segments before the token, such as the locale, are passed by name. */
  path(
    this: void,
    row: Source,
    options?: PathOptions & { readonly [Name in SegmentName<Pattern>]?: string | number },
  ): PathOf<Pattern>;
  /** The row, or why there is none. It takes a page's params. */
  check(this: void, params: Awaitable<object>): Promise<SignedCheck<Row>>;
  /** The row, or `notFound()`. */
  load(this: void, params: Awaitable<object>): Promise<Row>;
  /** As a resource's `mutation`, but its key is the token: bind it, or send it in a field named as its segment is. */
  mutation<Returned, Input = undefined, Data = undefined, Reply = undefined>(
    options: InputOptions<Input, Data, Returned, Reply> & {
      /** A further check. Without it, the link is enough. */
      readonly authorize?: (row: Row, context: { readonly form: FormData }) => Awaitable<boolean>;
    },
    handler: (row: Row, data: Data, context: { readonly form: FormData } & Failing) => Returned,
  ): Mutation<string, Input, MutationResult<Awaited<Reply>>>;
}

/**
 * A page for a link in an email. The last dynamic segment of the pattern holds the token.
 *
 * @example
 * ```ts
 * import { db } from "@/db";
 * import { Order } from "@/generated/identities";
 *
 * const receipts = signedResource("/receipts/[token]", Order, {
 *   find: (key) => db.order.findByKey(key),
 *   secrets: () => [process.env.SECRET],
 *   purpose: "receipt",
 *   expiresIn: "30d",
 *   state: (order) => order.placedAt,
 * });
 * ```
 */
export function signedResource<const Pattern extends string, I extends AnyIdentity, Row>(
  pattern: Pattern,
  identity: I,
  options: SignedResourceOptions<I, Row> & { readonly state: false },
): SignedResource<Pattern, Row, KeySource<I>>;
export function signedResource<const Pattern extends string, I extends AnyIdentity, Row>(
  pattern: Pattern,
  identity: I,
  options: SignedResourceOptions<I, Row>,
): SignedResource<Pattern, Row>;
export function signedResource(
  pattern: string,
  identity: AnyIdentity,
  options: SignedResourceOptions<AnyIdentity, unknown>,
): object {
  const { name } = identity;
  const { find, state } = options;
  if (state !== false && typeof state !== "function") {
    throw new TypeError(
      `${name}: a signed link needs \`state\`, since a key can be used again. Pass a function of the row, or false.`,
    );
  }
  const signed = tokens(untyped(identity), options);
  const stateOf = (row: unknown) => state && state(row);
  const segment = parsePattern(pattern).findLast((piece) => typeof piece !== "string");
  if (!segment || segment.spreads)
    throw patternError(pattern, "end it with a [name] for the token.");
  const tokenName = segment.name;
  // A token is in the param alphabet already, so it is written as it is.
  const spelling = {
    parse: (token: string) => ({ token }),
    format: ({ token }: Fields) => String(token),
  };
  const plan = planRoute(pattern, identityFor(name), {
    segments: { [tokenName]: { ...spelling, fields: ["token"] } },
  });

  async function checkToken(token: unknown): Promise<SignedCheck<unknown>> {
    const opened = signed.open(token);
    const row = opened && (await find(opened.key));
    if (!opened || row == null || !opened.hasState(stateOf(row)))
      return { ok: false, reason: "invalid" };
    return opened.isExpired ? { ok: false, reason: "expired" } : { ok: true, row };
  }
  const check = async (params: unknown) => checkToken((await readProps(params)).params[tokenName]);

  return {
    check,
    path: (row: unknown, given?: PathOptions & Fields) =>
      writePath(plan, { token: signed.write(row, stateOf(row)) }, given) +
      queryAndHash(given?.query, given?.hash),
    async load(params: unknown) {
      const result = await check(params);
      return result.ok ? result.row : (await import("#next/navigation")).notFound();
    },
    mutation:
      (mutationOptions: SignedMutationOptions, handler: Handler) =>
      async (...args: unknown[]) => {
        const { runSigned } = await import("./mutation.ts");
        return runSigned({ pattern, tokenName, checkToken }, mutationOptions, handler, args);
      },
  };
}

function identityFor(name: string): AnyIdentity {
  return declareIdentity(name, { token: string() }, { domName: "token" });
}
