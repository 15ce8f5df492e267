import { describe } from "../core/errors.ts";
import { toHex } from "../core/kinds/hex.ts";
import { decimal, type DecimalLike } from "../core/kinds/numbers.ts";
import { spelled } from "../core/part.ts";

/** What a link depends on, such as the time that an invitation was accepted. */
export type StateValue =
  | string
  | number
  | bigint
  | boolean
  | null
  | Date
  | Uint8Array
  | DecimalLike
  | readonly StateValue[];

/** The state as JSON can hold it, with each type apart: `1`, `1n` and `"1"` are three states. */
export function plainState(name: string, state: unknown): unknown {
  if (state === null || typeof state === "string" || typeof state === "boolean") return state;
  if (typeof state === "number" || typeof state === "bigint")
    return { [typeof state]: String(state) };
  if (Array.isArray(state)) return Array.from(state, (item) => plainState(name, item));
  if (state instanceof Date) return { date: String(+state) };
  if (state instanceof Uint8Array) return { bytes: toHex(state) };
  const digits = spelled(decimal()).toText(state);
  if (digits !== undefined) return { decimal: digits };
  // An undefined would make every row's state the same, and the link would never be spent.
  throw new TypeError(
    `${name}: the state holds ${describe(state)}. Return plain values or a list of them; check your \`select\`.`,
  );
}
