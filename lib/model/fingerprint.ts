import { own } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { ownIdentity, untyped } from "../core/identity.ts";
import { factsOf } from "./facts.ts";

// A slug can pass from one row to another while a form is open. So a form also sends a fingerprint
// of its row's primary key, and the mutation compares it with that of the row that it finds.

/** The model's primary key. Undefined if this key holds all of it, or was declared by hand. */
export function primaryKeyBeside(identity: AnyIdentity): AnyIdentity | undefined {
  const [primary] = Object.entries(keysOf(identity));
  return primary && !holdsKey(identity, primary[0]) ? primary[1] : undefined;
}

/** Whether this key has every field of the model's unique key of that name. */
export function holdsKey(identity: AnyIdentity, name: string | undefined): boolean {
  const key = name === undefined ? undefined : own(keysOf(identity), name);
  return key?.fields.every((field) => identity.fields.includes(field)) ?? false;
}

function keysOf(identity: AnyIdentity) {
  return factsOf(ownIdentity(identity))?.by ?? {};
}

/**
 * Undefined unless the row has that key. It is a hash of 32 bits (FNV-1a): enough to tell two rows
 * apart, and too few to spell a key that is a secret token.
 */
export function fingerprintOf(primaryKey: AnyIdentity, row: unknown): string | undefined {
  // A tuple holds the values of another key.
  if (Array.isArray(row)) return undefined;
  try {
    let hash = 0x81_1c_9d_c5;
    for (const character of untyped(primaryKey).toParam(row))
      hash = Math.imul(hash ^ character.charCodeAt(0), 0x1_00_01_93);
    return (hash >>> 0).toString(36);
  } catch {
    return undefined;
  }
}
