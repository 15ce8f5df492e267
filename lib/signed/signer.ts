import type { AnyIdentity, KeyOf, KeySource } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import { tokens, type SignerOptions } from "./tokens.ts";

/** Writes keys as tokens that can't be forged. They are not encrypted, so anyone can read the key. */
export interface Signer<I extends AnyIdentity> {
  /** A token for this key, which expires as the options say. */
  toParam(this: void, source: KeySource<I>): string;
  /** The key's fields, or null for a token that is malformed, forged or expired. */
  fromParam(this: void, token: unknown): KeyOf<I> | null;
}

/**
 * Signs keys, with no Next and no lookup. Use `signedResource` for a link that can be spent.
 *
 * @example
 * ```ts
 * import { Order } from "@/generated/identities";
 *
 * const tokens = signer(Order, { secrets: () => [process.env.LINK_SECRET], purpose: "track", expiresIn: "7d" });
 * tokens.fromParam(tokens.toParam({ storeId: 7, number: 1001 })); // { storeId: 7, number: 1001 }
 * ```
 */
export function signer<I extends AnyIdentity>(identity: I, options: SignerOptions): Signer<I>;
export function signer(identity: AnyIdentity, options: SignerOptions): object {
  const signed = tokens(untyped(identity), options);
  return {
    toParam: (source: unknown) => signed.write(source, false),
    fromParam(token: unknown) {
      const opened = signed.open(token);
      return opened && !opened.isExpired() && opened.hasState(false) ? opened.key : null;
    },
  };
}
