interface Edit<Value> {
  /** What the form showed before the user typed. */
  was: unknown;
  stored: Value;
  wanted: Value;
}

/**
 * The message for an edit that would undo someone else's, or null. To find the wanted value stored
 * already is no conflict: that is what the second request of a double click finds.
 */
export function conflictIn<Value extends string | number>({ was, stored, wanted }: Edit<Value>) {
  if (stored === was || stored === wanted) return null;
  return `Someone else has changed this to ${stored}. Open the page again to go on.`;
}
