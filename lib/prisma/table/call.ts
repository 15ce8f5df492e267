import type { Args, Delegate } from "../client/delegate.ts";
import type { UniqueKey } from "./table.ts";

/** One call of a by-key method. */
export interface Call {
  readonly model: Delegate;
  readonly uniqueKey: UniqueKey;
  /** The caller's arguments, less `by`. Their `where` is checked. */
  readonly args: Args;
}
