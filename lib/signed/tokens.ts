import { createHmac, timingSafeEqual } from "node:crypto";
import { describe } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import type { UntypedIdentity } from "../core/identity.ts";
import { plainState } from "./state.ts";

// A token is `param--expiry--signature`. The signature's first half leaves the state out, so that a
// forged token is refused before any lookup. docs/format.md has the details, which can never change.

export type Duration = `${number}${"s" | "m" | "h" | "d" | "w"}` | "never";

/** What signs a link, and for how long. */
export interface SignerOptions {
  /** Read on first use. The first signs and all verify. Each needs 32 characters; unset later ones are skipped. */
  readonly secrets: () => readonly (string | undefined)[];
  /** What the link is for. A token that was made for another purpose opens nothing. */
  readonly purpose: string;
  /** As in `"15m"` or `"7d"`, or `"never"`. */
  readonly expiresIn: Duration;
}

/** A token whose key, purpose and expiry are known to be ours. */
export interface Opened {
  readonly key: Fields;
  /** Ask after the lookup: Cache Components refuses to read the clock before a page has waited for data. */
  isExpired(): boolean;
  hasState(state: unknown): boolean;
}

const MIN_SECRET_LENGTH = 32;
const HALF = 32;
const TOKEN_END = /^--(never|[1-9]\d{0,14})--([\da-f]{32})([\da-f]{32})$/;
const SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

export function tokens(identity: UntypedIdentity, { secrets, purpose, expiresIn }: SignerOptions) {
  const { name, fields } = identity;
  if (typeof purpose !== "string" || !purpose)
    throw new TypeError(`${name}: a signed link needs a \`purpose\`, such as "accept".`);
  if (typeof secrets !== "function")
    throw new TypeError(`${name}: pass \`secrets\` as a function that gives a list.`);
  const usual = secondsOf(name, expiresIn);
  let known: [string, ...string[]] | undefined;
  const allSecrets = () => (known ??= checkedSecrets(name, secrets()));

  function sign(secret: string, param: string, expiry: string, ...state: unknown[]): string {
    const message = JSON.stringify(["to-param/1", name, fields, param, purpose, expiry, ...state]);
    return createHmac("sha256", secret).update(message).digest("hex").slice(0, HALF);
  }

  return {
    write(source: unknown, state: unknown, lasting?: Duration): string {
      const lifetime = lasting === undefined ? usual : secondsOf(name, lasting);
      const [secret] = allSecrets();
      const param = identity.toParam(source);
      const expiry = lifetime === Infinity ? "never" : `${Math.ceil(Date.now() / 1000 + lifetime)}`;
      return `${param}--${expiry}--${sign(secret, param, expiry)}${sign(secret, param, expiry, plainState(name, state))}`;
    },

    open(token: unknown): Opened | null {
      const candidates = allSecrets();
      if (typeof token !== "string") return null;
      // A param never holds `--`.
      const param = token.slice(0, Math.max(token.indexOf("--"), 0));
      const [, expiry, first = "", second = ""] = TOKEN_END.exec(token.slice(param.length)) ?? [];
      const key = identity.fromParam(param);
      if (!expiry || !key) return null;
      const [secret] = candidates.filter((one) =>
        isSameInConstantTime(sign(one, param, expiry), first),
      );
      if (!secret) return null;
      return {
        key,
        isExpired: () => expiry !== "never" && Date.now() >= Number(expiry) * 1000,
        hasState: (state) =>
          isSameInConstantTime(sign(secret, param, expiry, plainState(name, state)), second),
      };
    },
  };
}

function isSameInConstantTime(expected: string, given: string): boolean {
  return timingSafeEqual(Buffer.from(expected), Buffer.from(given));
}

function secondsOf(name: string, duration: unknown): number {
  if (duration === "never") return Infinity;
  const [, count, unit = ""] = /^(\d{1,8}(?:\.\d+)?)([smhdw])$/.exec(String(duration)) ?? [];
  const seconds = Number(count) * (SECONDS[unit] ?? NaN);
  if (seconds > 0) return seconds;
  throw new TypeError(
    `${name}: expiresIn is ${describe(duration)}. Pass a time such as "15m" or "7d", or "never".`,
  );
}

/** No message shows a secret. */
function checkedSecrets(name: string, given: unknown): [string, ...string[]] {
  const [first, ...later]: unknown[] = Array.isArray(given) ? given : [];
  const checked = (secret: unknown) => {
    if (typeof secret === "string" && secret.length >= MIN_SECRET_LENGTH) return secret;
    throw new TypeError(
      `${name}: a secret for signed links is ${secret ? "too short" : "missing"}. Give secrets() a list of texts of ${MIN_SECRET_LENGTH} characters or more, as from \`openssl rand -hex 32\`.`,
    );
  };
  return [checked(first), ...later.filter(Boolean).map(checked)];
}
