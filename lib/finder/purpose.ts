import type { FinderContext, Intent, Purpose } from "./finder-types.ts";

type Wanted = Pick<FinderContext, "intent" | "operation">;

/** An app's functions test for `"write"`, so every kind of write has that intent. */
export function intentOf(purpose: Purpose): Intent {
  return purpose === "read" ? "read" : "write";
}

export function wantedFor(purpose: Purpose): Wanted {
  return purpose === "read" || purpose === "write"
    ? { intent: purpose }
    : { intent: "write", operation: purpose };
}

export function purposeOf({ intent, operation }: Wanted): Purpose {
  return intent === "write" ? (operation ?? intent) : "read";
}
