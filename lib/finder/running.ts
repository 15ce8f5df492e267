import type { Fields } from "../core/fields.ts";

// What a finder does depends a little on what called it, and its `where()` belongs to no resource.
// So the framework says here which of its entry points is running.

/** A mutation, or a route handler. */
export interface Running {
  readonly isWrite: boolean;
  readonly isHandler: boolean;
  /** Those that Next gave a handler, which it has decoded. */
  readonly params?: Fields;
}

let running = (): Running | undefined => undefined;

export const currentlyRunning = () => running();

/** Whether the caller runs inside a mutation, or a handler of a method that writes. */
export function isWriting(): boolean {
  return running()?.isWrite ?? false;
}

/** Whether the caller runs inside a route handler, whose rows may be sent as JSON. */
export function isInHandler(): boolean {
  return running()?.isHandler ?? false;
}

export function tellRunning(current: () => Running | undefined): void {
  running = current;
}
