import { InvalidKeyError } from "../core/errors.ts";
import type { UntypedIdentity } from "../core/identity.ts";

/** Two params can name one row, as `ann` and `Ann` do in a `citext`. Its own key tells. */
export function distinctRows(identity: UntypedIdentity, rows: readonly unknown[]): unknown[] {
  const byKey = new Map<unknown, unknown>();
  for (const row of rows) {
    const key = paramOf(identity, row) ?? row;
    if (!byKey.has(key)) byKey.set(key, row);
  }
  return [...byKey.values()];
}

/** Undefined for a row that was selected without its key. */
function paramOf(identity: UntypedIdentity, row: unknown): string | undefined {
  try {
    return identity.toParam(row);
  } catch (error) {
    if (error instanceof InvalidKeyError) return undefined;
    throw error;
  }
}
