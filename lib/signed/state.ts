import { describe } from "../core/errors.ts";
import { asFields, own } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { toHex } from "../core/kinds/hex.ts";
import { decimal, type DecimalLike } from "../core/kinds/numbers.ts";
import { spelled } from "../core/part.ts";
import { factsOf } from "../model/facts.ts";
import { asDate, asReadOn7, type TemporalLike } from "../model/other-values.ts";
import { fieldsRead } from "./holding-state.ts";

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
  | TemporalLike
  | readonly StateValue[];

/** The state as JSON can hold it, with each type apart: `1`, `1n` and `"1"` are three states. */
export function plainState(name: string, state: unknown): unknown {
  if (state === null || typeof state === "string" || typeof state === "boolean") return state;
  if (typeof state === "number" || typeof state === "bigint")
    return { [typeof state]: String(state) };
  if (Array.isArray(state)) return Array.from(state, (item) => plainState(name, item));
  const time = asDate(state);
  if (time instanceof Date) return { date: String(+time) };
  if (state instanceof Uint8Array) return { bytes: toHex(state) };
  const digits = spelled(decimal()).toText(state);
  if (digits !== undefined) return { decimal: digits };
  // An undefined would make every row's state the same, and the link would never be spent.
  throw new TypeError(
    `${name}: the state holds ${describe(state)}. Return plain values or a list of them; check your \`select\`.`,
  );
}

/** The same function, with Prisma 7's value for each column that Prisma 8 reads in another way. So links outlive the move. */
export function stateAsOn7(
  identity: AnyIdentity,
  stateOf: (row: unknown) => unknown,
): typeof stateOf {
  const storage = factsOf(identity)?.storage ?? {};
  if (!Object.values(storage).some((column) => column?.readAs)) return stateOf;
  return (row) => {
    const fields = asFields(row);
    const read = fieldsRead(fields, stateOf);
    function converted(value: unknown): unknown {
      if (Array.isArray(value)) return value.map(converted);
      const [column] = read.flatMap(
        (field) => (fields[field] === value && own(storage, field)) || [],
      );
      return column ? asReadOn7(column, value) : value;
    }
    return converted(stateOf(row));
  };
}
