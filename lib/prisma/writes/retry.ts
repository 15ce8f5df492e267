import { isTakenKey, isWriteConflict } from "../client/failures.ts";

/** After one taken key the row is there to update. More mean that another unique key is at fault. */
const MAX_TAKEN = 3;
const MAX_CONFLICTS = 30;

/** Waits a little longer after each try, and at random, so that rivals fall out of step. */
export function backOff(tries: number): Promise<void> {
  return new Promise((wake) => setTimeout(wake, Math.random() * Math.min(2 ** tries, 100)));
}

/** Runs a transaction again while it loses a deadlock, or fails to serialise. */
export async function retryingConflicts<T>(attempt: () => Promise<T>): Promise<T> {
  for (let conflicts = 1; ; conflicts++) {
    try {
      return await attempt();
    } catch (error) {
      if (!isWriteConflict(error) || conflicts >= MAX_CONFLICTS) throw error;
      await backOff(conflicts);
    }
  }
}

/** Tries a failed upsert again, for as long as a concurrent one can be the cause. */
export async function retryAfter<T>(firstError: unknown, attempt: () => Promise<T>): Promise<T> {
  let error = firstError;
  for (let taken = 0, conflicts = 0; ;) {
    if (isWriteConflict(error) && ++conflicts < MAX_CONFLICTS) await backOff(conflicts);
    else if (!isTakenKey(error) || ++taken >= MAX_TAKEN) throw error;
    try {
      return await attempt();
    } catch (next) {
      error = next;
    }
  }
}
