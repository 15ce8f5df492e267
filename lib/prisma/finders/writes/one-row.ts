import type { Fields } from "../../../core/fields.ts";
import type { Args } from "../../client/delegate.ts";
import { isSameValue } from "../../table/keys.ts";
import { unlessOutrun } from "./commit.ts";
import type { Write } from "./write.ts";

/** Each rival that wins costs one try. */
const MAX_TRIES = 50;

/**
 * Finds the row under the rule and writes it, until the write holds. `attempt` gives undefined if the
 * row had changed in between. A read that shows no change is a transaction's snapshot, or a policy.
 */
export function writeOne<T>(
  write: Write,
  attempt: (found: { stored: Fields; shown: Fields }) => Promise<T | undefined>,
  selection?: Args,
): Promise<T> {
  return unlessOutrun(write, async () => {
    let last: Fields | undefined;
    for (let tries = 0, idle = 0; tries < MAX_TRIES; tries++) {
      const [found] = await write.findAgain(selection);
      idle = isSameValue(found?.stored, last) ? idle + 1 : 0;
      if (!found || idle > 1) break;
      const result = await attempt(found);
      if (result !== undefined) return result;
      last = found.stored;
    }
    throw await write.refusal();
  });
}
