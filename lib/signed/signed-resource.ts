import { present } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { identity as declareIdentity, untyped } from "../core/identity.ts";
import { string } from "../core/kinds/text.ts";
import type { Finder, Intent } from "../finder/finder-types.ts";
import { NO_MEMORY } from "../finder/memory.ts";
import type { MutationHandler } from "../next/mutations.ts";
import { readProps } from "../next/page-props.ts";
import { bind, type ResourceSource } from "../resource/binding.ts";
import { requireUpdate } from "../resource/mutate/input.ts";
import { writes } from "../resource/write.ts";
import { withoutMarks } from "../routes/marks.ts";
import { writePath } from "../routes/paths.ts";
import { parsePattern, patternError } from "../routes/pattern.ts";
import { decodedSegment, queryAndHash } from "../routes/percent.ts";
import { planRoute } from "../routes/plan.ts";
import type { PathOptions } from "../routes/route-types.ts";
import { holdingState } from "./holding-state.ts";
import type { SignedMutationOptions } from "./mutation.ts";
import type {
  OfFinder,
  Signable,
  SignedCheck,
  SignedResource,
  SignedResourceOptions,
  Signing,
  TypesFor,
} from "./signed-types.ts";
import { stateAsOn7 } from "./state.ts";
import { tokens, type Duration } from "./tokens.ts";

// Next is imported only when a page or a mutation runs, so that a script or a worker can sign links.

/**
 * A page for a link in an email. The last dynamic segment of the pattern holds the token.
 *
 * @example
 * ```ts
 * import { db } from "@/db";
 * import { Order } from "@/generated/identities";
 *
 * const receipts = signedResource("/receipts/[token]", Order, {
 *   ...finders(db, { order: () => ({}) }).order(),
 *   secrets: () => [process.env.LINK_SECRET],
 *   purpose: "receipt",
 *   expiresIn: "30d",
 *   state: (order) => order.placedAt,
 * });
 * ```
 */
export function signedResource<
  const Pattern extends string,
  I extends AnyIdentity,
  Types extends TypesFor<I>,
>(
  pattern: Pattern,
  identity: I,
  options: Finder<Types> & Signing<Types["row"]> & { readonly state: false },
): OfFinder<Pattern, I, Types, KeySource<I>>;
export function signedResource<
  const Pattern extends string,
  I extends AnyIdentity,
  Types extends TypesFor<I>,
>(
  pattern: Pattern,
  identity: I,
  options: Finder<Types> & Signing<Types["row"]>,
): OfFinder<Pattern, I, Types, Signable<I, Types["row"]>>;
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
  options: Signing<never>,
): object {
  const { name } = identity;
  const { state } = options;
  if (state !== false && typeof state !== "function") {
    throw new TypeError(
      `${name}: a signed link needs \`state\`, since a key can be used again. Pass a function of the row, or false.`,
    );
  }
  const signed = tokens(untyped(identity), options);
  const stateOf = stateAsOn7(identity, (row) => state && state(row as never));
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

  const binding = bindingOf(identity, Object(options));
  const { update, delete: remove } = writes(
    state ? holdingState(binding, stateOf) : binding,
    async () => {
      // Only Next's bundler sets this, and a worker may not have Next at all.
      if (process.env.NEXT_RUNTIME) (await import("./mutation.ts")).refreshLinks(pattern);
    },
  );

  async function checkToken(
    token: unknown,
    intent: Intent = "read",
  ): Promise<SignedCheck<unknown>> {
    // No token ends in such a mark, so it is from the sentence around the link.
    const opened = signed.open(
      typeof token === "string" ? withoutMarks(decodedSegment(token)) : token,
    );
    const context = await binding.contextFor({}, intent);
    const row = opened && (await binding.door.find({ key: opened.key, parents: [] }, context));
    if (!opened || row == null || !opened.hasState(stateOf(row)))
      return { ok: false, reason: "invalid" };
    return opened.isExpired() ? { ok: false, reason: "expired" } : { ok: true, row };
  }
  const check = async (params: unknown) => checkToken((await readProps(params)).params[tokenName]);

  return {
    check,
    "~route": {
      plan,
      // The page may have a word for an expired link.
      async opens(params: Fields) {
        const result = await checkToken(params[tokenName]);
        return result.ok || result.reason === "expired";
      },
    },
    update,
    delete: remove,
    path(row: unknown, given: PathOptions & Fields = {}) {
      const isSegment = plan.segments.some((one) => one.name === "expiresIn");
      const token = signed.write(
        row,
        stateOf(row),
        isSegment ? undefined : (given.expiresIn as Duration),
      );
      return writePath(plan, { token }, given) + queryAndHash(given.query, given.hash);
    },
    async load(params: unknown) {
      const result = await check(params);
      return result.ok ? result.row : (await import("#next/navigation")).notFound();
    },
    mutation(mutationOptions: SignedMutationOptions, handler: MutationHandler) {
      requireUpdate(name, mutationOptions);
      return async (...args: unknown[]) => {
        const { runSigned } = await import("./mutation.ts");
        return runSigned(
          { model: name, pattern, tokenName, checkToken, explaining: binding.door.explaining },
          mutationOptions,
          handler,
          args,
        );
      };
    },
  };
}

/** The link is the permission, so a rule is told of no viewer, and never of the session's. */
function bindingOf(
  identity: AnyIdentity,
  options: Partial<Finder> & { find?: (key: Fields) => never },
) {
  const given: ResourceSource = options.open
    ? { open: options.open, ...(options.viewer && { viewer: () => undefined }) }
    : { find: (key) => present(options.find)(key) };
  return bind({ identity: untyped(identity), plan: undefined }, given, NO_MEMORY);
}

function identityFor(name: string): AnyIdentity {
  return declareIdentity(name, { token: string() }, { domName: "token" });
}
