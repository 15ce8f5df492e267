import type { Store } from "../../store/store.ts";

const MAX_TRIES = 50;
/** After one taken key the row is there to update. More mean that another unique key is at fault. */
const MAX_TAKEN = 3;

/** Waits a little longer after each try, and at random, so that rivals fall out of step. */
export function backOff(tries: number): Promise<void> {
  return new Promise((wake) => setTimeout(wake, Math.random() * Math.min(2 ** tries, 100)));
}

/** Runs a write again while it loses to a rival. */
export async function retrying<T>(
  attempt: () => Promise<T>,
  isLostToRival: (error: unknown) => boolean,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!isLostToRival(error) || tries >= MAX_TRIES) throw error;
      await backOff(tries);
    }
  }
}

/** For one call that inserts a row unless it is there: a rival may also take its key first. */
export function conflictOrTakenKey({
  failureOf,
}: Pick<Store, "failureOf">): (error: unknown) => boolean {
  let taken = 0;
  return (error) => {
    const { kind } = failureOf(error) ?? {};
    return kind === "conflict" || (kind === "taken" && ++taken < MAX_TAKEN);
  };
}
